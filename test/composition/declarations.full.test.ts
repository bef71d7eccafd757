// What a user's tsc makes of the built declarations.

import { join } from "node:path"
import ts from "typescript"
import { expect, it } from "vitest"
import { catalogue, findSpace, Schemes } from "leray"
import { blocksOf, pages, root } from "../docs/blocks.ts"

/** Checks files that would lie in the checkout, by their names. */
function compile(texts: Record<string, string>) {
  const files = new Map(Object.entries(texts).map(([name, text]) => [join(root, name), text]))
  const options = { strict: true, skipLibCheck: true, noEmit: true, allowImportingTsExtensions: true, types: ["node"] }
  const host = ts.createCompilerHost(options)
  const { readFile, fileExists } = host
  host.readFile = (name) => files.get(name) ?? readFile(name)
  host.fileExists = (name) => files.has(name) || fileExists(name)
  const program = ts.createProgram([...files.keys()], { ...options, module: ts.ModuleKind.NodeNext }, host)
  const errors = ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), host)
  return { errors, instantiations: program.getInstantiationCount() }
}

it("a config with every scheme of the catalogue, on each of its spaces, is cheap to check", () => {
  const lines = catalogue.flatMap(({ make, spaces }) => {
    const [name] = Object.entries(Schemes).find(([, other]) => other === make)!
    const schemes = spaces.map((space) => `Schemes.${name}(${findSpace(space).label})`)
    return schemes.map((scheme) => `Simulation.make({ flow, scheme: ${scheme}, until: 1 })`)
  })
  const config = `import { Fem, Mac, Schemes, Simulation, Wavelet, type Flow } from "leray"
    declare const flow: Flow
    ${lines.join("\n")}
    // @ts-expect-error
    Simulation.make({ flow, scheme: Schemes.kimMoin(Fem.p2p1()), until: 1 })`
  const start = process.cpuUsage()
  const { errors, instantiations } = compile({ "whole.ts": config })
  console.log(`${lines.length} schemes: ${instantiations} instantiations, ${process.cpuUsage(start).user / 1e6} s`)
  expect(errors).toBe("")
  // The count stands for the time, which depends on the machine. 200 schemes take 25,000, and under 5 seconds.
  expect(instantiations).toBeLessThan(50_000)
})

it("the manual's whole programs pass a strict check", () => {
  const programs = pages.flatMap(blocksOf).filter(({ isFragment }) => !isFragment)
  const nameOf = ({ page, line, file }) => file?.replace(/\.mjs$/, ".mts") ?? `${page.replace(/\W/g, "-")}-${line}.ts`
  expect(compile(Object.fromEntries(programs.map((block) => [nameOf(block), block.code]))).errors).toBe("")
})
