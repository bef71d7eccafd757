import { makeArena } from "@leray/kernels"
import { bicgstab, cg, gmres } from "@leray/poisson-krylov"
import type { SolverPlugin } from "@leray/core"
import { afterAll, expect, test } from "vitest"
import { gridLaplacian, quadraticForms } from "../../linalg/test/matrices.ts"
import { problemOf } from "../../poisson-direct/test/problem.ts"

const arena = makeArena()
afterAll(() => arena.release())
const cells = 32
const { mass, stiffness, convection } = quadraticForms(arena, cells)

/** Solves a momentum equation at each Courant number in turn, as the carrying velocity drifts. */
function march(plugin: SolverPlugin, courants: readonly number[], viscosity: number) {
  const problem = problemOf(arena, [mass, stiffness, convection], { symmetric: false, width: 2 })
  const solver = problem.build(plugin)
  const loads = courants.map((_, step) => problem.randomLoad(step))
  const field = problem.newField()
  const before = arena.bytes
  const iterations = courants.map((courant, step) => {
    problem.setWeights((1.5 * cells) / courant, viscosity, 1 + 1e-3 * step)
    solver.solve(loads[step], field)
    expect(problem.residual(loads[step], field)).toBeLessThan(1e-10)
    return solver.iterations!
  })
  return { iterations, field, grown: arena.bytes - before }
}

const repeat = (courant: number, steps: number): number[] => Array.from({ length: steps }, () => courant)

test.each([
  { viscosity: 1e-3, most: 10 },
  { viscosity: 0, most: 20 },
])("at Courant number 1 and viscosity $viscosity, a kept ILU is as good as a fresh one", ({ viscosity, most }) => {
  const { iterations, grown } = march(bicgstab(), repeat(1, 12), viscosity)
  const fresh = march(bicgstab({ preconditioner: "ilu" }), repeat(1, 12), viscosity).iterations
  expect(Math.max(...iterations)).toBeLessThanOrEqual(most)
  expect(Math.max(...iterations.map((count, step) => count - fresh[step]))).toBeLessThanOrEqual(1)
  expect(grown).toBe(0)
})

test.each([bicgstab(), gmres()])("$id never fails at huge steps with little viscosity", (plugin) => {
  for (const courant of [5, 100, 1e4]) {
    for (const viscosity of [1e-4, 1e-7, 0]) {
      const { iterations } = march(plugin, repeat(courant, 4), viscosity)
      expect(Math.max(...iterations)).toBeLessThan(150)
    }
  }
})

test("ILU alone fails where the complete factor takes over, and that factor then serves later steps", () => {
  expect(() => march(bicgstab({ preconditioner: "ilu", mostIterations: 300 }), [100], 1e-6)).toThrow(/"auto"/)
  const later = march(bicgstab(), repeat(100, 12), 1e-6).iterations.slice(1)
  // A fresh factor takes one iteration; more than one shows an old factor at work.
  expect(later.filter((count) => count > 1).length).toBeGreaterThan(5)
  expect(later.toSorted((a, b) => a - b)[5]).toBeLessThanOrEqual(4)
})

test("it goes back to ILU when the steps become small, and repeats itself bit for bit", () => {
  const courants = [100, ...repeat(1, 4)]
  const first = march(bicgstab(), courants, 1e-6)
  const second = march(bicgstab(), courants, 1e-6)
  expect(first.iterations.at(-1)).toBe(march(bicgstab(), repeat(1, 5), 1e-6).iterations.at(-1))
  expect(second.iterations).toEqual(first.iterations)
  expect(second.field).toEqual(first.field)
})

test("CG moves to Cholesky for a 2D Poisson equation, and stays with ILU where the factor is dear", () => {
  const iterationsOf = (counts: number[]): number[] => {
    const problem = problemOf(arena, [gridLaplacian(arena, counts, true)], { singular: true })
    const solver = problem.build(cg())
    return [1, 2].map((seed) => {
      solver.solve(problem.randomLoad(seed), problem.newField())
      return solver.iterations!
    })
  }
  expect(iterationsOf([100, 100])[1]).toBe(1)
  expect(iterationsOf([30, 30, 30])[1]).toBeGreaterThan(40)
})
