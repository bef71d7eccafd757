// Installs the committed tree into empty projects, as a user would. Uncommitted changes are not seen.

import { execFile } from "node:child_process"
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs"
import { createRequire } from "node:module"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { fileURLToPath, pathToFileURL } from "node:url"
import { promisify } from "node:util"
import { afterAll, beforeAll, expect, test } from "vitest"

const repository = fileURLToPath(new URL("..", import.meta.url))
const scratch = mkdtempSync(join(tmpdir(), "leray-install-"))
const clone = join(scratch, "clone")
const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc")

/** What `npm test` adds to the environment would let a project find this checkout's tools. */
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(npm_(?!config_)|NODE_PATH)/.test(name))),
  npm_config_local_prefix: undefined,
  npm_config_loglevel: "error",
  npm_config_audit: "false",
  npm_config_fund: "false",
  npm_config_prefer_offline: "true",
}

async function run(cwd: string, command: string, ...args: string[]): Promise<string> {
  const { stdout } = await promisify(execFile)(command, args, { cwd, env, maxBuffer: 2 ** 26 }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`)
  })
  return stdout
}

/** A steady shear flow, which every grid holds exactly. */
const config = `import { Boundary, Domain, Flow, Monitor, Simulation } from "leray"

export default Simulation.make({
  flow: Flow.make({
    domain: Domain.box({ size: [1, 1], cells: [8, 8], periodic: ["x"] }),
    viscosity: 0.1,
    initial: ({ y }) => [y, 0],
    boundaries: { top: Boundary.velocity([1, 0]), bottom: Boundary.wall() },
  }),
  until: 0.1,
  monitors: { probe: Monitor.velocity([0.5, 0.3]) },
})
`

async function expectToWork(name: string, source: string): Promise<void> {
  const project = join(scratch, name)
  mkdirSync(project)
  writeFileSync(join(project, "package.json"), JSON.stringify({ name, private: true }))
  writeFileSync(join(project, "shear.ts"), config)
  await run(project, "npm", "install", source)

  const summary = JSON.parse(await run(project, "npx", "--no", "leray", "run", "shear.ts", "--json"))
  expect(summary.status).toBe("finished")
  expect(summary.monitors.probe[0]).toBeCloseTo(0.3, 12)
  expect(existsSync(join(project, "results", "shear-001", "flow.png"))).toBe(true)

  // The second file shows that the types are there, and not just `any`.
  writeFileSync(join(project, "wrong.ts"), config.replace("    viscosity: 0.1", "// @ts-expect-error\nviscosity: '1'"))
  const options = ["--noEmit", "--strict", "--module", "nodenext", "--target", "esnext"]
  expect(await run(project, process.execPath, tsc, ...options, "shear.ts", "wrong.ts")).toBe("")
}

beforeAll(async () => void (await run(scratch, "git", "clone", "--quiet", repository, clone)))
afterAll(() => rmSync(scratch, { recursive: true, force: true }))

test.concurrent("a fresh clone packs itself, and the tarball works", async () => {
  await run(clone, "npm", "pack", "--pack-destination", scratch)
  const tarball = readdirSync(scratch).find((name) => name.endsWith(".tgz"))!
  await expectToWork("from-tarball", join(scratch, tarball))
})

test.concurrent("a git URL works", () => expectToWork("from-git", `git+${pathToFileURL(clone)}`))
