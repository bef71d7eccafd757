import { mkdtempSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { beforeEach } from "vitest"
import { execute } from "../src/main.ts"

/** Runs a command line in this process. `modules` are what a config can import. */
export async function leray(line: string, modules: Record<string, unknown> = {}) {
  const heard = { value: undefined as any, text: "", messages: "" }
  const terminal = {
    result: (value: unknown, text: string) => void Object.assign(heard, { value, text }),
    messages: { write: (text: string) => (heard.messages += text) },
  }
  const installation = { version: "1.2.3", require: (id: string) => modules[id] ?? {} }
  const code = await execute(line.split(" ").filter(Boolean), terminal, installation)
  return { code, ...heard }
}

/** Runs each test of the suite in an empty working folder. */
export function workInEmptyFolders(): void {
  beforeEach(() => {
    const before = process.cwd()
    const folder = mkdtempSync(join(tmpdir(), "leray-"))
    process.chdir(folder)
    return () => {
      process.chdir(before)
      rmSync(folder, { recursive: true })
    }
  })
}
