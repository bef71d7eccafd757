// Finds the code in the manual. CONTRIBUTING.md gives the convention.

import { existsSync, readdirSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { fileURLToPath } from "node:url"

export const root = fileURLToPath(new URL("../..", import.meta.url))

/** A fenced block of TypeScript or JavaScript. */
export interface Block {
  readonly page: string
  readonly line: number
  /** As it is printed. */
  readonly text: string
  /** With its context. */
  readonly code: string
  /** Whether it has no import, so that it is given the names that it needs. */
  readonly isFragment: boolean
  /** Whether it is a test, for vitest to run. */
  readonly isTest: boolean
  /** The name in its first line, if that is a comment such as `// mine.ts`. */
  readonly file: string | undefined
}

const markdownIn = (folder: string, recursive: boolean): string[] =>
  readdirSync(join(root, folder), { recursive, encoding: "utf8" })
    .filter((name) => name.endsWith(".md"))
    .map((name) => join(folder, name))

/** Every page, from the root. */
export const pages = [
  ...markdownIn(".", false),
  ...markdownIn("docs", true),
  ...readdirSync(join(root, "packages")).map((name) => join("packages", name, "README.md")),
].filter((page) => existsSync(join(root, page)))

const fenced = /(?:^<!-- context:((?:(?!-->)[^])*)-->\s*)?^ *```(?:ts|js|typescript|javascript)\n([^]*?)^ *```/dgm

/** The blocks of a page's text. */
export function parseBlocks(page: string, markdown: string): Block[] {
  return [...markdown.matchAll(fenced)].map((match) => {
    const [, context = "", text] = match
    return {
      page,
      line: markdown.slice(0, match.indices![2][0]).split("\n").length - 1,
      text,
      code: context.includes("$code") ? context.replace("$code", () => `\n${text}`) : `${context}\n${text}`,
      isFragment: !/^\s*import /m.test(text),
      isTest: /from "(.*\/)?vitest"/.test(text),
      file: /^\s*\/\/ ([\w-]+\.m?[jt]s)\n/.exec(text)?.[1],
    }
  })
}

/** The blocks of a page. */
export const blocksOf = (page: string): Block[] => parseBlocks(page, readFileSync(join(root, page), "utf8"))
