// The blocks of the manual that are tests themselves. Each gets a vitest of its own.

import { execFile } from "node:child_process"
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { promisify } from "node:util"
import { expect, it } from "vitest"
import { blocksOf, pages, root } from "./blocks.ts"

const tests = pages.flatMap(blocksOf).filter(({ isTest }) => isTest)

it.each(tests)("$page:$line", async ({ page, code }) => {
  mkdirSync(join(root, "results"), { recursive: true })
  const cwd = mkdtempSync(join(root, "results", "docs-"))
  try {
    for (const block of blocksOf(page)) if (block.file) writeFileSync(join(cwd, block.file), block.code)
    writeFileSync(join(cwd, "block.test.ts"), code)
    writeFileSync(
      join(cwd, "vitest.config.js"),
      "export default { test: { server: { deps: { external: [/dist/] } } } }",
    )
    const args = [join(root, "node_modules/vitest/vitest.mjs"), "run", "block.test.ts", "--reporter=json"]
    const { stdout } = await promisify(execFile)(process.execPath, args, { cwd })
    const { numPassedTests, numFailedTests } = JSON.parse(stdout)
    expect([numPassedTests > 0, numFailedTests]).toEqual([true, 0])
  } finally {
    rmSync(cwd, { recursive: true })
  }
})
