// Makes a built checkout ready for `changeset publish`.
//
//   node tools/release/stage.mjs

import { copyFileSync, rmSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { fileURLToPath } from "node:url"
import { copyPackage, packageFolders, readJson, root } from "./common.mjs"

/** The root package bundles the others so that it installs from git. From a registry it takes them as dependencies. */
const onlyInCheckout = ["workspaces", "bundleDependencies", "devDependencies", "scripts", "publishConfig", "nx"]

/** Gives each package the licence, and writes the root package to its `publishConfig.directory`, which it returns. */
export function stage(checkout) {
  for (const folder of packageFolders) copyFileSync(join(checkout, "LICENSE"), join(checkout, folder, "LICENSE"))
  const manifest = readJson(checkout, "package.json")
  const staged = join(checkout, manifest.publishConfig.directory)
  rmSync(staged, { recursive: true, force: true })
  copyPackage(checkout, staged)
  for (const key of onlyInCheckout) delete manifest[key]
  writeFileSync(join(staged, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`)
  return staged
}

if (process.argv[1] === fileURLToPath(import.meta.url)) stage(root)
