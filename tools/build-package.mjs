// Builds JavaScript and declarations. Types are checked by `npm run typecheck`; here that would slow every first run.
//
//   node ../../tools/build-package.mjs    the package in the current folder, with its kernels
//   node tools/build-package.mjs --all    every package, once the kernels are built
//
// Starting the compiler costs more than compiling a package, so `--all` starts it once.

import { spawnSync } from "node:child_process"
import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs"
import { createRequire } from "node:module"
import { basename, join } from "node:path"
import { fileURLToPath } from "node:url"
import { buildBrowser } from "./build-browser.mjs"
import { buildBundle } from "./build-bundle.mjs"
import { buildKernels } from "./build-kernels.mjs"

const root = fileURLToPath(new URL("..", import.meta.url))

/** The folders of all packages, each after those that it depends on. One without a package.json is the root's. */
function inOrder() {
  const folders = readdirSync(join(root, "packages")).map((name) => join(root, "packages", name))
  const waiting = new Map()
  for (const folder of folders.filter((path) => existsSync(join(path, "tsconfig.json")))) {
    const owner = existsSync(join(folder, "package.json")) ? folder : root
    const { name, dependencies, peerDependencies } = JSON.parse(readFileSync(join(owner, "package.json"), "utf8"))
    waiting.set(name, { folder, needs: Object.keys({ ...dependencies, ...peerDependencies }) })
  }
  function take(name) {
    const own = waiting.get(name)
    return waiting.delete(name) ? [...own.needs.flatMap(take), own.folder] : []
  }
  return [...waiting.keys()].flatMap(take)
}

const all = process.argv.includes("--all")
const folders = all ? inOrder() : [process.cwd()]
if (!all) await buildKernels(process.cwd())
for (const folder of folders) rmSync(join(folder, "dist"), { recursive: true, force: true })
const compiler = createRequire(import.meta.url).resolve("typescript/bin/tsc")
const args = [compiler, "--build", "--force", "--noCheck", ...folders]
const { status } = spawnSync(process.execPath, args, { stdio: "inherit" })
if (status !== 0) process.exit(status ?? 1)
await Promise.all(folders.map(buildBundle))
await buildBrowser(folders.map((folder) => basename(folder)))
