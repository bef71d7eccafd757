// Joins the modules of a package into one file for each of its exports. Node takes longer to open a module than to run
// it, so this shortens every start. Other packages stay imports, but for a few small libraries, and the declarations
// stay as they are.

import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { createRequire } from "node:module"
import { dirname, join, sep } from "node:path"
import { build } from "esbuild"
import { appendLicences } from "./build-licences.mjs"

/** These are slow to open, as CommonJS or as dozens of modules. None has state that two copies would have to share. */
const copiedIn = ["d3-array", "d3-scale-chromatic", "fflate", "fft.js", "ml-matrix"]

/** Of a library that is copied in, only what is used is kept. That needs its ES modules. */
const libraries = {
  name: "libraries",
  setup({ onResolve }) {
    onResolve({ filter: /^[^.]/ }, ({ path, importer, kind }) => {
      if (kind === "entry-point" || importer.includes(`${sep}node_modules${sep}`)) return undefined
      if (!copiedIn.includes(path)) return { path, external: true }
      if (path !== "ml-matrix") return undefined
      return { path: join(dirname(createRequire(importer).resolve(path)), "src", "index.js"), sideEffects: false }
    })
  },
}

const filesIn = (folder) => readdirSync(folder, { recursive: true })

/** A module in a subfolder that looks for files by its own place would not find them from another. */
function needsItsLayout(folder) {
  const nested = filesIn(join(folder, "src")).filter((name) => name.includes(sep) && name.endsWith(".ts"))
  return nested.some((name) => readFileSync(join(folder, "src", name), "utf8").includes("import.meta"))
}

/** Our sources are published beside the map, so it holds only those of the libraries. */
function dropOwnSources(path) {
  const map = JSON.parse(readFileSync(path, "utf8"))
  const sourcesContent = map.sources.map((source, k) =>
    source.includes("node_modules/") ? map.sourcesContent[k] : null,
  )
  writeFileSync(path, JSON.stringify({ ...map, sourcesContent }))
}

/** Replaces the compiled modules of the package in a folder. */
export async function buildBundle(folder) {
  const manifest = join(folder, "package.json")
  if (!existsSync(manifest) || needsItsLayout(folder)) return
  const targets = Object.values(JSON.parse(readFileSync(manifest, "utf8")).exports).flatMap((it) => it.default ?? [])
  const dist = join(folder, "dist")
  for (const name of filesIn(dist).filter((it) => /\.js(\.map)?$/.test(it))) rmSync(join(dist, name))
  const { metafile } = await build({
    absWorkingDir: folder,
    entryPoints: targets.map((path) => path.replace("dist", "src").replace(/js$/, "ts")),
    outbase: "src",
    outdir: "dist",
    bundle: true,
    splitting: true,
    plugins: [libraries],
    mainFields: ["module", "main"],
    format: "esm",
    platform: "neutral",
    target: "es2023",
    charset: "utf8",
    sourcemap: true,
    legalComments: "none",
    metafile: true,
  })
  appendLicences(folder, metafile)
  for (const path of Object.keys(metafile.outputs).filter((it) => it.endsWith(".map")))
    dropOwnSources(join(folder, path))
}
