// What several pages say alike.

import { cpus } from "node:os"
import type { Block, Page } from "@leray/report"
import type { Call } from "../command.ts"
import { brief } from "../text.ts"

/** A number for a page, with a true minus sign. */
export const figure = (value: number, digits?: number): string => brief(value, digits).replaceAll("-", "−")

/** A text block. */
export const text = (words: string): Block => ({ kind: "text", text: words })

/** Blocks, unless what they show is missing. */
export function given<Value>(value: Value | undefined | false, blocks: (value: Value) => Block[]): Block[] {
  return value === undefined || value === false || (Array.isArray(value) && value.length === 0) ? [] : blocks(value)
}

const quoted = (word: string): string => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`)

/** The command, the versions and the config's own files, by their paths. */
export function repeating(call: Call, sources: ReadonlyMap<string, string>): Page["sections"][number] {
  const { words, installation, ranks } = call
  const launcher = ranks.count > 1 ? `mpirun -np ${ranks.count} ` : ""
  const facts = [
    ["Leray", installation.version],
    ["Node", process.versions.node],
    ["system", `${process.platform} ${process.arch}`],
    ["processor", cpus()[0]?.model.trim() ?? "unknown"],
    ["date", `${new Date().toISOString().slice(0, 16).replace("T", " ")} UTC`],
  ] as const
  const files = [...sources].flatMap(([path, source]): Block[] => [
    { kind: "heading", text: path },
    { kind: "code", text: source.trimEnd() },
  ])
  const command = `${launcher}npx leray ${words.map(quoted).join(" ")}`
  return { title: "To repeat it", blocks: [{ kind: "code", text: command }, { kind: "facts", facts }, ...files] }
}
