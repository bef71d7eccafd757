// A release of a copy of the built checkout, to a registry on loopback. The checkout stays as it is.
//
//   node tools/release/dry-run.mjs

import { mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { fileURLToPath } from "node:url"
import { copyCheckout, packageFolders, readJson, root, run } from "./common.mjs"
import { startRegistry } from "./registry.mjs"
import { stage } from "./stage.mjs"

/** Versions and publishes a copy in `cwd`. Gives each package's name, its version now, and those in the registry. */
export async function releaseCopy(cwd, { url, env }) {
  copyCheckout(cwd)
  mkdirSync(join(cwd, "node_modules"))
  symlinkSync(join(root, "node_modules", "@changesets"), join(cwd, "node_modules", "@changesets"), "junction")
  await run(["git", "init", "--quiet"], { cwd })
  const changeset = (...args) => run([process.execPath, "node_modules/@changesets/cli/bin.js", ...args], { cwd, env })
  if (readdirSync(join(cwd, ".changeset")).some((name) => name.endsWith(".md"))) await changeset("version")
  stage(cwd)
  await changeset("publish", "--no-git-tag")

  async function outcome(folder) {
    const { name, version } = readJson(root, folder, "package.json")
    const { versions = {} } = await (await fetch(`${url}${name}`)).json()
    return { name, version, published: Object.keys(versions) }
  }
  return Promise.all([".", ...packageFolders].map(outcome))
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const scratch = mkdtempSync(join(tmpdir(), "leray-release-"))
  let registry
  try {
    console.error("Starting a registry on loopback…")
    registry = await startRegistry(join(scratch, "registry"))
    console.error("Versioning and publishing a copy…")
    const outcomes = await releaseCopy(join(scratch, "copy"), registry)
    for (const { name, version, published } of outcomes) console.log(`${name.padEnd(28)} ${version} → ${published}`)
    console.log(`${outcomes.length} packages would be published.`)
  } finally {
    registry?.stop()
    rmSync(scratch, { recursive: true, force: true })
  }
}
