// Runs a TypeScript file against the sources of the packages, with no build but that of the kernels.
//
//   node tools/from-source.mjs FILE [ARGUMENT…]

import { readdirSync } from "node:fs"
import { join, resolve } from "node:path"
import { fileURLToPath } from "node:url"
import { createJiti } from "jiti"

const packages = fileURLToPath(new URL("../packages", import.meta.url))
const entries = readdirSync(packages).map((name) => [
  name === "leray" ? name : `@leray/${name}`,
  join(packages, name, "src", "index.ts"),
])

const [file] = process.argv.splice(2, 1)
await createJiti(import.meta.url, { alias: Object.fromEntries(entries), interopDefault: false }).import(resolve(file))
