// What the scripts of a release share.

import { execFile } from "node:child_process"
import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { fileURLToPath } from "node:url"

export const root = fileURLToPath(new URL("../..", import.meta.url))
export const tools = join(root, "tools", "release")

export const readJson = (...path) => JSON.parse(readFileSync(join(...path), "utf8"))

/** The folders of the `@leray/*` packages, from the root. */
export const packageFolders = readdirSync(join(root, "packages"))
  .map((name) => join("packages", name))
  .filter((folder) => existsSync(join(root, folder, "package.json")))

/** Runs a program, and gives `{ code, stdout, stderr }`. */
export function attempt([command, ...args], options) {
  return new Promise((resolve) => {
    execFile(command, args, { maxBuffer: 2 ** 28, ...options }, (error, stdout, stderr) => {
      resolve({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr })
    })
  })
}

/** Runs a program, and gives its stdout. If it fails, the error holds all that it said. */
export async function run(words, options) {
  const { code, stdout, stderr } = await attempt(words, options)
  if (code !== 0) throw new Error(`"${words.join(" ")}" ended with ${code}.\n${stdout}${stderr}`)
  return stdout
}

/** Installs the dependencies of this folder, if they are missing or stale. */
export async function installTools() {
  const isThere = (path, { version }) =>
    existsSync(join(tools, path, "package.json")) && readJson(tools, path, "package.json").version === version
  const wanted = Object.entries(readJson(tools, "package-lock.json").packages)
  if (wanted.every(([path, it]) => path === "" || it.optional || isThere(path, it))) return
  await run(["npm", "ci", "--prefix", tools, "--ignore-scripts", "--no-audit", "--no-fund", "--no-dry-run"])
}

/** Copies what a package publishes. */
export function copyPackage(from, to) {
  for (const path of [
    "package.json",
    "README.md",
    "LICENSE",
    "CHANGELOG.md",
    ...readJson(from, "package.json").files,
  ]) {
    if (existsSync(join(from, path))) cpSync(join(from, path), join(to, path), { recursive: true })
  }
}

/** Copies all that a release needs of the built checkout. */
export function copyCheckout(to) {
  for (const folder of [".", ...packageFolders]) copyPackage(join(root, folder), join(to, folder))
  cpSync(join(root, ".changeset"), join(to, ".changeset"), { recursive: true })
}
