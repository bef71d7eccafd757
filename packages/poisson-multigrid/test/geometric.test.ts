import { makeProblem, makeSystem } from "@leray/core"
import { makeArena, vectorOps } from "@leray/kernels"
import { Boundary, Domain, Flow, Mac } from "leray"
import { describe, expect, it, onTestFinished } from "vitest"
import { geometricMultigrid } from "../src/index.ts"

const axisNames = ["x", "y", "z"]

/** Solves for a rough load, with a ball where β is `contrast`. The space's own forms give the residual. */
function solve({ cells, size = cells, periodic = [], boundaries = {}, contrast = 1, mass = 0, options = {} }) {
  const arena = makeArena()
  onTestFinished(() => arena.release())
  const memory = { arena, vectors: vectorOps(arena) }
  const domain = Domain.box({ size, cells, periodic })
  const flow = Flow.make({ domain, viscosity: 1, boundaries, otherwise: Boundary.wall() })
  const space = Mac.grid().build({ ...memory, problem: makeProblem(flow) })
  const layout = space.pressure
  const sampler = (at) => ({ components: 3, at })
  const weighted = space.toolkit.staggered.weightedDiffusion()
  const radius = 0.3 * Math.min(...size)
  const inBall = (point) => Math.hypot(...size.map((length, axis) => point[axis] - 0.45 * length)) < radius
  space.velocity.interpolate(
    sampler((...point) => Array(3).fill(inBall(point) ? contrast : 1)),
    0,
    weighted.coefficients,
  )
  const forms = [contrast === 1 ? space.toolkit.diffusion(layout) : weighted, ...(mass ? [layout.mass] : [])]
  const weights = [0.7, mass]
  const structures = space.structures(layout, forms)
  const system = makeSystem(memory, { name: "it", layout, forms, structures, solver: geometricMultigrid(options) })

  const [exact, load, field] = [0, 1, 2].map(() => arena.vector(layout.size))
  let seed = 1
  const rough = (x) => [Math.sin((5 * x) / size[0]) + ((seed = (seed * 48271) % 2147483647) / 2147483647 - 0.5) / 99]
  layout.load(sampler(rough), 0, exact)
  layout.constrainToZero(exact)
  forms.forEach((form, k) => form.add(exact, weights[k], load))
  system.solveHomogeneous(weights, load, field)
  const before = layout.inner(load, load)
  forms.forEach((form, k) => form.add(field, -weights[k], load))
  return { residual: Math.sqrt(layout.inner(load, load) / before), cycles: system.solver.iterations }
}

describe("Poisson.geometricMultigrid", () => {
  const open = { left: Boundary.pressure(0), top: Boundary.outflow() }
  const grids = ["64 64", "37 53", "101 3", "1 9", "2 2", "127 66", "16 16 16", "13 22 9", "17 1 5"]

  it.each(grids)("solves on %s cells, with any sides and coefficients", (text) => {
    const cells = text.split(" ").map(Number)
    const periodic = axisNames.slice(0, cells.length)
    for (const sides of [{}, { periodic }, { boundaries: open }, { periodic: ["y"], mass: 0.01 }]) {
      for (const contrast of [1, 1e-3, 1e3]) {
        const { residual, cycles } = solve({ cells, contrast, ...sides })
        expect(residual).toBeLessThan(1.1e-10)
        expect(cycles).toBeLessThanOrEqual(contrast === 1 ? 10 : 20)
      }
    }
  })

  it("needs no more cycles on a finer grid, or on flat cells", () => {
    for (const cells of [32, 128, 512]) expect(solve({ cells: [cells, cells] }).cycles).toBeLessThanOrEqual(10)
    expect(solve({ cells: [64, 64], size: [1, 30] }).cycles).toBeLessThanOrEqual(10)
    expect(solve({ cells: [20, 20, 20], size: [1, 0.05, 7] }).cycles).toBeLessThanOrEqual(10)
  })

  it("does not depend on the units", () => {
    const [small, large] = [2 ** -80, 2 ** 80].map((length) => solve({ cells: [24, 24], size: [length, length] }))
    expect(small).toEqual(large)
    expect(small.residual).toBeLessThan(1e-10)
  })

  it("fails with the residual when it runs out of cycles", () => {
    expect(() => solve({ cells: [32, 32], options: { mostIterations: 2 } })).toThrow(/after 2 cycles the residual is/)
  })
})
