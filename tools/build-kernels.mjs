// Compiles every `assembly/NAME.ts` of a package to `src/generated/NAME.ts`, which holds the WebAssembly and
// the types of its functions. Subfolders of `assembly` hold the code that those entry files import.
//
//   node tools/build-kernels.mjs [PACKAGE…]

import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs"
import { basename, join, resolve } from "node:path"
import { fileURLToPath } from "node:url"

const packages = fileURLToPath(new URL("../packages", import.meta.url))

const flags = [
  ["-O3", "--noAssert", "--runtime", "stub", "--use", "abort=", "--enable", "simd,threads"],
  ["--importMemory", "--sharedMemory", "--initialMemory", "1", "--maximumMemory", "65536", "--noExportMemory"],
  ["--bindings", "raw", "--outFile", "module.wasm", "--textFile", "module.wat"],
].flat()

/** `// @inline` stands for the decorator, which the linter and the formatter would not parse on a function. */
function readSource(name, folder) {
  const path = resolve(folder, name)
  return existsSync(path) ? readFileSync(path, "utf8").replace(/^(\s*)\/\/ @inline$/gm, "$1@inline") : null
}

async function compile(entry) {
  const { main } = await import("assemblyscript/asc")
  const files = new Map()
  const { error, stderr } = await main([entry, ...flags], {
    readFile: readSource,
    writeFile: (name, contents) => void files.set(basename(name), contents),
  })
  if (error) throw new Error(`${entry} does not compile:\n${stderr.toString()}`)
  if (/^\s*\(data /m.test(files.get("module.wat"))) {
    throw new Error(`${entry} has static data (an array, a string or a Math table). Pass tables in as arguments.`)
  }
  const signatures = [...files.get("module.d.ts").matchAll(/export function (.+);/g)].map((match) => match[1])
  return { bytes: Buffer.from(files.get("module.wasm")), signatures }
}

function moduleText(name, { bytes, signatures }) {
  const stem = name.replace(/-(\w)/g, (_, letter) => letter.toUpperCase())
  const type = `${stem[0].toUpperCase()}${stem.slice(1)}Kernels`
  return [
    `// Generated from assembly/${name}.ts by tools/build-kernels.mjs.`,
    `export interface ${type} {`,
    ...signatures.map((signature) => `  ${signature}`),
    "}",
    `export const ${stem}Module: { readonly base64: string; readonly exports?: ${type} } = {`,
    `  base64: "${bytes.toString("base64")}",`,
    "}\n",
  ].join("\n")
}

/** Compiles the kernels of the package in `folder`, if it has any. */
export async function buildKernels(folder) {
  const sources = join(folder, "assembly")
  if (!existsSync(sources)) return
  const generated = join(folder, "src", "generated")
  mkdirSync(generated, { recursive: true })
  for (const file of readdirSync(sources).filter((name) => name.endsWith(".ts"))) {
    writeFileSync(join(generated, file), moduleText(basename(file, ".ts"), await compile(join(sources, file))))
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const names = process.argv.length > 2 ? process.argv.slice(2) : readdirSync(packages)
  for (const name of names) await buildKernels(join(packages, name))
}
