// A release to a registry on loopback, and what authors and users then do with it. The tests run in order.

import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { afterAll, beforeAll, describe, expect, it } from "vitest"
import { attempt, readJson, root, run } from "../../tools/release/common.mjs"
import { releaseCopy } from "../../tools/release/dry-run.mjs"
import { startRegistry } from "../../tools/release/registry.mjs"
import { blocksOf, parseBlocks } from "../docs/blocks.ts"

const scratch = mkdtempSync(join(tmpdir(), "leray-publish-"))
let registry

beforeAll(async () => void (registry = await startRegistry(join(scratch, "registry"), ["typescript", "vitest"])))
afterAll(() => {
  registry?.stop()
  rmSync(scratch, { recursive: true, force: true })
})

/** A folder in the scratch folder, and what a user does in it. */
function folderOf(...path: string[]) {
  const cwd = join(scratch, ...path)
  const options = () => ({ cwd, env: registry.env })
  const words = (line: string) => line.replace(/^leray/, join(scratch, path[0], "node_modules/.bin/leray")).split(" ")
  return {
    cwd,
    run: (line: string) => run(words(line), options()),
    attempt: (line: string) => attempt(words(line), options()),
    read: (name: string) => readFileSync(join(cwd, name), "utf8"),
    write(name: string, text: string) {
      mkdirSync(cwd, { recursive: true })
      writeFileSync(join(cwd, name), text)
    },
  }
}

it("changesets gives all packages one new version, and publishes them", async () => {
  const outcomes = await releaseCopy(join(scratch, "copy"), registry)
  const { version, dependencies } = readJson(scratch, "copy", "package.json")
  const isPending = readdirSync(join(root, ".changeset")).some((name) => name.endsWith(".md"))
  expect(version !== readJson(root, "package.json").version).toBe(isPending)
  expect(dependencies["@leray/core"]).toBe(`^${version}`)
  expect(outcomes.map(({ name }) => name)).toContain("leray")
  expect(outcomes.map(({ name, published }) => [name, published])).toEqual(
    outcomes.map(({ name }) => [name, [version]]),
  )
})

it("the pipeline and a few plugins run a cavity, from JavaScript and from TypeScript", async () => {
  const lean = folderOf("lean")
  lean.write("package.json", "{}")
  await lean.run(/`(npm install .*)`/.exec(readFileSync(join(root, "packages/pipeline/README.md"), "utf8"))![1])
  const installed = ["", "@leray"].flatMap((scope) => readdirSync(join(lean.cwd, "node_modules", scope)))
  expect(installed).toContain("space-mac")
  for (const name of ["leray", "cli", "schemes", "space-fem", "space-wavelet"]) expect(installed).not.toContain(name)

  const [{ text }] = blocksOf("packages/pipeline/README.md")
  lean.write("cavity.mjs", text)
  const summary = JSON.parse(await lean.run("node cavity.mjs"))
  // Ghia, Ghia and Shin 1982 give −0.206 at Re 100.
  expect(summary.monitors.centre[0]).toBeCloseTo(-0.206, 2)

  lean.write("typed.mts", `${text}// @ts-expect-error\nsummary.stepz\n`)
  const tsc = join(root, "node_modules/typescript/bin/tsc")
  await run([process.execPath, tsc, "--strict", "--module", "nodenext", "typed.mts"], { cwd: lean.cwd })
  expect((await lean.run("node typed.mjs")).includes(JSON.stringify(summary.monitors))).toBe(true)
})

/** For each kind, a mistake in its numerics: the file, the right text and the wrong one. */
const mistakes = {
  space: ["grid.ts", "[1 / 24, -27 / 24, 27 / 24, -1 / 24]", "[1 / 24, -27 / 24, 26 / 24, 0]"],
  operator: ["index.ts", 'term("advective", 1 - share)', 'term("advective", 1)'],
  poisson: ["index.ts", "vectors.add(x, step, p)", "vectors.add(x, 0.99 * step, p)"],
  integrator: ["index.ts", "[0, 1 + ratio / 2, -ratio / 2]", "[0, 1, 0]"],
  stabilizer: ["index.ts", "alpha * h ** 2", "alpha * h ** 0"],
  stage: ["index.ts", "share * viscosity * tau", "-8 * share * viscosity * tau"],
}
const kinds = Object.keys(mistakes)

describe("an author", () => {
  const workshop = folderOf("workshop")

  it("scaffolds a plugin of each kind", async () => {
    // As workspaces, they need one install in place of six.
    workshop.write("package.json", JSON.stringify({ private: true, workspaces: ["leray-*"] }))
    await workshop.run("npm install leray")
    for (const kind of kinds) await workshop.run(`leray new plugin leray-my-${kind} --kind ${kind}`)
    workshop.write("package.json", JSON.stringify({ private: true, workspaces: ["leray-*"] }))
    await workshop.run("npm install")
    expect(readdirSync(join(workshop.cwd, "node_modules"))).toEqual(expect.arrayContaining(["leray", "vitest"]))
  })

  it.each(kinds)("builds, tests and publishes the %s, and a mistake in it fails its test", async (kind) => {
    const plugin = folderOf("workshop", `leray-my-${kind}`)
    await plugin.run("npm run build")
    const passing = JSON.parse(await plugin.run("npm test --silent -- --reporter=json"))
    expect(passing.numPassedTests).toBeGreaterThan(5)
    await plugin.run("npm publish --ignore-scripts")

    const [file, right, wrong] = mistakes[kind]
    expect(plugin.read(`src/${file}`)).toContain(right)
    plugin.write(`src/${file}`, plugin.read(`src/${file}`).replace(right, wrong))
    const { code, stdout } = await plugin.attempt("npm test --silent -- --reporter=json --bail=1")
    expect([code, JSON.parse(stdout).numFailedTests]).toEqual([1, 1])
  })
})

describe("a user", () => {
  const user = folderOf("user")

  it("installs them, and finds them listed", async () => {
    user.write("package.json", "{}")
    await user.run(`npm install ${kinds.map((kind) => `leray-my-${kind}`).join(" ")}`)
    const { schemes, parts, refused } = JSON.parse(await user.run("npx --no leray list --json"))
    expect(refused).toEqual([])
    for (const kind of kinds) {
      expect(schemes.map(({ id }) => id)).toContain(`my-${kind}`)
      expect(parts).toContainEqual({ id: expect.any(String), kind, package: `leray-my-${kind}` })
    }
  })

  it.each(kinds)("runs the flow of the %s's README, and passes leray conform", async (kind) => {
    const [{ text }] = parseBlocks("", user.read(`node_modules/leray-my-${kind}/README.md`))
    user.write(`${kind}.ts`, text)
    const { status, monitors } = JSON.parse(await user.run(`leray run ${kind}.ts --json`))
    expect(status).toBe("finished")
    // The vortices decay as exp(−4νt).
    expect(Math.abs(monitors.energy / (Math.exp(-0.4) / 4) - 1)).toBeLessThan(0.03)

    const { passed, failed, results } = JSON.parse(await user.run(`leray conform leray-my-${kind} --quick --json`))
    expect([passed > 5, failed]).toEqual([true, 0])
    expect(results).toContainEqual(
      expect.objectContaining({ scheme: `my-${kind}`, check: "time-order", status: "passed" }),
    )
  })

  it("finds a scheme of theirs in the matrix", async () => {
    expect(await user.run("leray conform --space my-space --quick --markdown")).toMatch(/^\| my-space +\| \d/m)
  })
})
