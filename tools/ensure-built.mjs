// Installs and builds whatever is missing or stale. It needs nothing but Node and npm, and writes only to stderr.
//
//   node tools/ensure-built.mjs [--install-only]

import { spawnSync } from "node:child_process"
import { createHash } from "node:crypto"
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs"
import { dirname, join } from "node:path"
import { fileURLToPath } from "node:url"

process.chdir(fileURLToPath(new URL("..", import.meta.url)))

const stamp = "node_modules/.cache/leray-build"

const readJson = (path) => JSON.parse(readFileSync(path, "utf8"))

/** Runs npm, and shows what it said only if it fails. */
function npm(doing, ...args) {
  process.stderr.write(`${doing}…`)
  const start = performance.now()
  // Options of an npm command that called this script, such as `npm pack --dry-run`, must not reach this one.
  const command = ["npm", ...args, "--no-dry-run", "--no-global", "--no-json"].join(" ")
  const env = { ...process.env, NX_ISOLATE_PLUGINS: "false" }
  const { status, stdout, stderr } = spawnSync(command, { shell: true, env, encoding: "utf8", maxBuffer: 2 ** 28 })
  if (status !== 0) {
    process.stderr.write(` failed.\n${stdout}${stderr}`)
    process.exit(1)
  }
  process.stderr.write(` ${Math.ceil((performance.now() - start) / 1000)} s\n`)
}

/** Whether every package of the lock file is there in its version. Optional ones depend on the platform. */
function isInstalled() {
  const record = "node_modules/.package-lock.json"
  if (!existsSync(record)) return false
  const installed = readJson(record).packages
  return Object.entries(readJson("package-lock.json").packages).every(([path, wanted]) => {
    if (!path.includes("node_modules/") || wanted.optional || wanted.devOptional) return true
    return installed[path]?.version === wanted.version && existsSync(path)
  })
}

function filesUnder(path) {
  if (!existsSync(path)) return []
  if (!statSync(path).isDirectory()) return [path]
  return readdirSync(path).flatMap((name) => filesUnder(join(path, name)))
}

/** Changes when one of the files is edited, added or removed. */
function fingerprint(files) {
  const hash = createHash("sha256")
  for (const file of files) {
    const { size, mtimeMs } = statSync(file)
    hash.update(`${file} ${size} ${mtimeMs}\n`)
  }
  return hash.digest("hex")
}

function inPackages(...names) {
  return readdirSync("packages").flatMap((folder) =>
    names.flatMap((name) => filesUnder(join("packages", folder, name))),
  )
}

function build() {
  const generated = join("src", "generated")
  const settings = [
    "nx.json",
    "tsconfig.base.json",
    ...["package", "kernels", "bundle", "browser", "licences"].map((it) => `tools/build-${it}.mjs`),
  ]
  const written = inPackages(
    "src",
    "assembly",
    "page",
    "site",
    "worker",
    "gallery",
    "package.json",
    "project.json",
    "tsconfig.json",
  )
  const sources = fingerprint([...settings, "package-lock.json", ...written.filter((f) => !f.includes(generated))])
  const state = () => `${sources} ${fingerprint(inPackages("dist", generated))}`
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === state()) return
  npm("Building", "run", "build")
  mkdirSync(dirname(stamp), { recursive: true })
  writeFileSync(stamp, state())
}

const [major, minor] = process.versions.node.split(".").map(Number)
if (major < 20 || (major === 20 && minor < 19)) {
  process.stderr.write(`Leray needs Node 20.19 or later, and this is ${process.versions.node}.\n`)
  process.exit(1)
}
if (!isInstalled()) {
  const install = existsSync("node_modules") ? "install --no-save" : "ci"
  npm("Installing", install, "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund")
}
if (!process.argv.includes("--install-only")) build()
