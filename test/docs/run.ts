// Runs a block of the manual, and then the simulations and schemes that it has made.

import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import * as Effect from "effect/Effect"
import { expect, vi } from "vitest"
import * as leray from "leray"
import { tagOf } from "leray/core"
import { root, type Block } from "./blocks.ts"

const { Boundary, Domain, Flow, Scheme, Simulation } = leray

const square = { size: [1, 1], cells: [16, 16] }
const periodic = Domain.box({ ...square, periodic: ["x", "y"] })
const wave = ({ y }) => Math.sin(2 * Math.PI * y)

/** A scheme is run on the first of these that it takes. */
const flows = [
  Flow.make({
    domain: Domain.box(square),
    viscosity: 0.1,
    boundaries: { top: Boundary.velocity([1, 0]) },
    otherwise: Boundary.wall(),
  }),
  Flow.make({ domain: periodic, viscosity: 0.1, initial: (point) => [wave(point), 0] }),
  Flow.make({
    domain: periodic,
    equations: "transport",
    advection: [0, 1],
    scalars: { c: { diffusivity: 0.1, initial: wave } },
  }),
]

const standIns = { flow: flows[0], simulation: Simulation.make({ flow: flows[0], until: 0.01, dt: 0.005 }) }

/** Runs a simulation to its end, or for a few steps. */
async function start(simulation): Promise<void> {
  let count = 0
  const samples = (batch) => ((count += batch.length) > 2 ? Effect.fail("enough") : Effect.void)
  const run = Effect.map(Simulation.run(simulation, { samples }), ({ summary }) => summary.status)
  const ending = await Effect.runPromise(run).catch((error) => (error === "enough" ? error : Promise.reject(error)))
  expect(ending).toMatch(/^(enough|finished|steady)$/)
}

/** A valid scheme may refuse every one of the flows, as one for two fluids does. */
async function startScheme(scheme): Promise<void> {
  Scheme.check(scheme)
  for (const flow of flows) {
    try {
      return await start(Simulation.make({ flow, scheme, until: 0.002, dt: 0.001 }))
    } catch (error) {
      if (!/^(Composition|Input)Error$/.test(tagOf(error)!)) throw error
    }
  }
}

/** Imports a block in a folder of its own, beside the named blocks of its page. Gives its exports and its constants. */
export async function importBlock(block: Block, neighbours: readonly Block[] = []) {
  // Vitest resolves packages only for files inside the checkout.
  mkdirSync(join(root, "results"), { recursive: true })
  const folder = mkdtempSync(join(root, "results", "docs-"))
  const before = process.cwd()
  try {
    for (const { file, code } of neighbours) if (file) writeFileSync(join(folder, file), code)
    const names = [...block.code.matchAll(/^const (\w+)/gm)].map(([, name]) => name)
    const constants = names.map((name) => `${name}: typeof ${name} === "undefined" ? undefined : ${name}`)
    writeFileSync(join(folder, "block.ts"), `${block.code}\nexport const $constants = { ${constants.join()} }\n`)
    if (block.isFragment) for (const entry of Object.entries({ ...leray, ...standIns })) vi.stubGlobal(...entry)
    process.chdir(folder)
    const { $constants, ...exports } = await import(join(folder, "block.ts"))
    return { ...$constants, ...exports }
  } finally {
    process.chdir(before)
    rmSync(folder, { recursive: true })
  }
}

/** Runs a block, and starts each simulation and scheme that it names or exports. */
export async function runBlock(block: Block, neighbours: readonly Block[] = []): Promise<void> {
  const log = vi.spyOn(console, "log").mockImplementation(() => {})
  try {
    for (const value of Object.values(await importBlock(block, neighbours))) {
      if (tagOf(value) === "leray/Simulation") await start(value)
      if (tagOf(value) === "leray/Scheme") await startScheme(value)
    }
  } finally {
    log.mockRestore()
    vi.unstubAllGlobals()
  }
}
