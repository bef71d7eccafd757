// `leray conform` and the vitest helper, as a user meets them: on files outside the repository.

import { execFile } from "node:child_process"
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { fileURLToPath } from "node:url"
import { afterEach, beforeEach, expect, test } from "vitest"

const root = fileURLToPath(new URL("..", import.meta.url))

let folder: string
beforeEach(() => void (folder = mkdtempSync(join(tmpdir(), "leray-conform-"))))
afterEach(() => rmSync(folder, { recursive: true }))

function node(script: string, line: string): Promise<{ code: unknown; stdout: string; stderr: string }> {
  const args = [join(root, script), ...line.split(" ")]
  return new Promise((done) => {
    execFile(process.execPath, args, { cwd: folder }, (error, stdout, stderr) =>
      done({ code: error?.code ?? 0, stdout, stderr }),
    )
  })
}

const conform = (line: string) => node("packages/leray/bin/leray.js", `conform ${line}`)

function writeScheme(order: number): void {
  const config = `import { Mac, Scheme, Stage, Time } from "leray"
export default Scheme.on(Mac.grid()).pipe(
  Scheme.time(Time.bdf(${order})),
  Scheme.step(
    Stage.predictVelocity(),
    Stage.solvePressureIncrement(),
    Stage.correctVelocity(),
    Stage.updatePressure({ rotational: true }),
  ),
  Scheme.claim({ timeOrder: 2 }),
)
`
  writeFileSync(join(folder, "mine.ts"), config)
}

test("BDF1 that claims order 2 exits 1 with its measured order, and BDF2 exits 0", async () => {
  writeScheme(1)
  const wrong = await conform("mine.ts --quick")
  expect(wrong.code, wrong.stderr).toBe(1)
  expect(Number(/time-order +FAILED +([\d.]+) +≥ 2 /.exec(wrong.stdout)?.[1])).toBeCloseTo(1, 0.7)

  writeScheme(2)
  const right = await conform("mine.ts --quick --json")
  const { passed, failed, results } = JSON.parse(right.stdout)
  expect([right.code, failed, passed > 5]).toEqual([0, 0, true])
  const order = { scheme: "custom", space: "mac", check: "time-order", status: "passed", required: 2 }
  expect(results[0]).toMatchObject({ ...order, measured: expect.closeTo(2, 0.7) })
})

test("ids run on threads, and come back in their order with the files, which may export a plugin", async () => {
  writeFileSync(join(folder, "part.ts"), 'import { Time } from "leray"\nexport default Time.bdf(2)\n')
  const ids = ["chorin", "hou-wetton-coupled", "hou-wetton-split", "hou-wetton-periodic"]
  const { code, stdout, stderr } = await conform(`part.ts ${ids.join(" ")} --space mac --quick --json`)
  expect(code, stdout).toBe(0)
  expect([...new Set(JSON.parse(stdout).results.map(({ scheme }) => scheme))]).toEqual(["Time.bdf(2)", ...ids])
  expect(stderr).toMatch(/1 of 5[^]*5 of 5 +0 failed/)
})

test("leray/vitest registers a test for each check", async () => {
  mkdirSync(join(folder, "node_modules"))
  symlinkSync(root, join(folder, "node_modules", "leray"), "junction")
  symlinkSync(join(root, "node_modules", "vitest"), join(folder, "node_modules", "vitest"), "junction")
  writeFileSync(
    join(folder, "vitest.config.mjs"),
    "export default { test: { server: { deps: { external: [/dist/] } } } }",
  )
  writeScheme(1)
  const file = `import { Time } from "leray"
import { describeConformance } from "leray/vitest"
import scheme from "./mine.ts"
describeConformance(scheme, { quick: true })
describeConformance(Time.euler())
`
  writeFileSync(join(folder, "mine.test.ts"), file)
  const { code, stdout, stderr } = await node("node_modules/vitest/vitest.mjs", "run --reporter json")
  expect(code, stderr).toBe(1)
  const { assertionResults } = JSON.parse(stdout).testResults[0]
  const statuses = Object.fromEntries(assertionResults.map(({ title, status }) => [title, status]))
  const expected = { "time-order": "failed", continuity: "passed", "energy-law": "skipped" }
  expect(statuses).toMatchObject({ ...expected, "Time.euler() conforms": "passed" })
})
