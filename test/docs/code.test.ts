// The code in the manual and in every README is run. If a block fails for want of a name, see CONTRIBUTING.md.

import { describe, expect, it } from "vitest"
import { Domain, Fem, Flow, Mac, Scheme, Schemes, Simulation } from "leray"
import cavity from "../../pipelines/cavity.ts"
import { blocksOf, pages, parseBlocks } from "./blocks.ts"
import { importBlock, runBlock } from "./run.ts"

for (const page of pages) {
  const blocks = blocksOf(page)
  for (const block of blocks) if (!block.isTest) it(`${page}:${block.line}`, () => runBlock(block, blocks))
}

describe("a wrong block fails", () => {
  const run = (code: string, context = "") => runBlock(parseBlocks("", `${context}\n\`\`\`ts\n${code}\n\`\`\``)[0])

  it.each([
    ["with a name that is gone", "Time.gone()", "not a function"],
    ["with a missing import", 'import { Mac } from "leray"\nFem.p2p1()', "Fem is not defined"],
    ["with a scheme that is refused", "const scheme = Schemes.kimMoin(Fem.p2p1())", "needs wall values"],
    [
      "with a simulation that cannot take a step",
      "export default { ...simulation, flow: Flow.make({ ...options, force: ({ t }) => [t > 0 ? NaN : 0, 0] }) }",
      "NaN",
    ],
  ])("%s", async (_, code, message) => {
    const box = 'Domain.box({ size: [1, 1], cells: [4, 4], periodic: ["x", "y"] })'
    const context = code.includes("options") ? `<!-- context: const options = { domain: ${box}, viscosity: 1 } -->` : ""
    await expect(run(code, context)).rejects.toThrow(message)
  })
})

it("the manual rebuilds van-kan from parts in under 25 lines, bit for bit", async () => {
  const block = blocksOf("docs/schemes.md").find(({ file }) => file === "van-kan.ts")!
  expect(block.text.trimEnd().split("\n").length).toBeLessThan(25)
  expect(block.text).not.toContain("Schemes")
  const { default: rebuilt } = await importBlock(block)
  const domain = Domain.box({ size: [1, 1], cells: [12, 12] })
  const flow = Flow.make({ domain, viscosity: 0.01, boundaries: cavity.flow.boundaries })

  async function bitsOf(scheme) {
    const { summary, fields } = await Simulation.runPromise(Simulation.make({ flow, scheme, until: 0.2, dt: 0.02 }))
    expect(summary.steps).toBe(10)
    return [fields.velocity, fields.pressure].map(({ values }) => Buffer.from(values.slice().buffer).toString("hex"))
  }

  for (const space of [Mac.grid(), Fem.p2p1()]) {
    const bits = await bitsOf(rebuilt.pipe(Scheme.space(space)))
    expect(bits).toEqual(await bitsOf(Schemes.vanKan(space)))
    expect(bits).not.toEqual(await bitsOf(Schemes.pressureCorrectionStandard(space)))
  }
})
