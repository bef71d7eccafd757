import { isUtf8 } from "node:buffer"
import { readFileSync } from "node:fs"
import { InputError } from "@leray/core"

/** UTF-16 shows by its byte-order mark or, in source code, by the zero half of the first character. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le"
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return "utf-16be"
  return "utf-8"
}

/** The text of a source file in UTF-8 or UTF-16, without a byte-order mark and with plain line ends. */
export function readSource(path: string): string {
  const bytes = readFileSync(path)
  const encoding = encodingOf(bytes)
  const text = new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, "\n")
  if (encoding !== "utf-8" || isUtf8(bytes)) return text
  const line = text.split("\n").findIndex((words) => words.includes("\uFFFD")) + 1
  throw new InputError({ message: `${path}:${line}: This line is not in UTF-8. Save the file as UTF-8.` })
}
