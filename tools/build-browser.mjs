// Bundles what runs in a browser into `dist/browser` of its package: the script of reports, and the playground.
//
//   node tools/build-browser.mjs [report | playground]…

import { copyFileSync, readdirSync, readFileSync } from "node:fs"
import { builtinModules } from "node:module"
import { join } from "node:path"
import { fileURLToPath } from "node:url"
import { build } from "esbuild"
import { appendLicences } from "./build-licences.mjs"

const root = fileURLToPath(new URL("..", import.meta.url))
const read = (...path) => readFileSync(join(root, ...path), "utf8")

/** What needs Node, such as `Domain.gmsh`, says so when it is called. */
const withoutNode = {
  name: "without Node",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: new RegExp(`^(node:.*|${builtinModules.join("|")})$`) }, ({ path }) => ({
      path,
      namespace: "node",
    }))
    onLoad({ filter: /./, namespace: "node" }, async ({ path }) => {
      const names = Object.keys(await import(path)).map((name) => `refuse as ${name}`)
      const message = "The playground has no files and no processes. Run this config with: npx leray run FILE"
      return { contents: `function refuse() { throw new Error("${message}") }\nexport { ${names} }` }
    })
  },
}

/** Of KaTeX's fonts a page holds those that equations use, in one format. */
const fewFonts = {
  name: "few fonts",
  setup({ onLoad }) {
    onLoad({ filter: /katex\.css$/ }, ({ path }) => {
      const keep = (face) => (/Main-Regular|Math-Italic|Size1|AMS/.test(face) ? face.replace(/, url.*;/, ";") : "")
      return { loader: "css", contents: readFileSync(path, "utf8").replace(/@font-face {[^}]*}/g, keep) }
    })
  },
}

async function bundle(name, entryPoints, define = {}) {
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: entryPoints.map((path) => ({ in: `packages/${name}/${path}`, out: /(\w+)\.\w+$/.exec(path)[1] })),
    outdir: `packages/${name}/dist/browser`,
    // Its paths lead to the packages' sources.
    tsconfig: "tsconfig.json",
    define: { "import.meta.url": '"file:///"', ...define },
    bundle: true,
    minifyWhitespace: true,
    minifySyntax: true,
    // Messages and stacks of the solver name its functions.
    minifyIdentifiers: name === "report",
    charset: "utf8",
    legalComments: "none",
    loader: { ".woff2": "dataurl" },
    external: ["@resvg/resvg-wasm"],
    plugins: [withoutNode, fewFonts],
    metafile: true,
  })
  appendLicences(root, metafile)
}

const targets = {
  report: () => bundle("report", ["page/main.ts", "page/main.css"]),
  async playground() {
    // The first line of an example is its title.
    const examples = readdirSync(join(root, "packages/playground/gallery")).map((file) => {
      return /^\/\/ (.*)\r?\n([^]*)/.exec(read("packages/playground/gallery", file)).slice(1)
    })
    const define = { GALLERY: JSON.stringify(Object.fromEntries(examples)) }
    await bundle("playground", ["site/main.ts", "site/main.css", "worker/worker.ts"], define)
    copyFileSync(...["site", "dist/browser"].map((folder) => join(root, "packages/playground", folder, "index.html")))
  },
}

/** Bundles those of these packages that have code for a browser. */
export async function buildBrowser(names) {
  for (const name of names) await targets[name]?.()
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  await buildBrowser(process.argv.length > 2 ? process.argv.slice(2) : Object.keys(targets))
}
