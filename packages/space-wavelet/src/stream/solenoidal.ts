// Galerkin's method among solenoidal fields: u has given boundary values, and (A u, v) = load(v) for every solenoidal
// v without any. With A = M this is the Leray projector. The solution is
//
//     u = lifting + mean flows + curl C.

import { lazy, type Vector } from "@leray/core"
import { sumsModule } from "../generated/sums.ts"
import { derivativeTerms, diffusionTerms, sumOf } from "../space/forms.ts"
import { entryOf, fixedEntries, matricesOf, type Grid } from "../space/grid.ts"
import { makeCholesky } from "../tensor/cholesky.ts"
import { makeDiagonalization } from "../tensor/diagonalization.ts"
import { integrateStream, makeCurl, makeCurlTest, makeLifting } from "./curl.ts"
import { makeSpectral } from "./spectral.ts"
import { makeWaveletCg, type Metric, type StreamSolver } from "./wavelet-cg.ts"

/** How the stream function of a projection is found. */
export type Method = "auto" | "cg" | "diagonalization"

/** The metric of the Leray projector. */
export const plainMass: Metric = { mass: 1, diffusion: 0 }

/** Solves among the solenoidal fields of a grid. */
export interface Solenoidal {
  /** `given` brings the boundary values and a guess, and may be `velocity`. The load is kept. */
  solve(metric: Metric, load: Vector, given: Vector, velocity: Vector): void
  /** load += scale A field */
  add(metric: Metric, field: Vector, scale: number, load: Vector): void
  /** The C of the last solve. */
  readonly psi: Vector
}

/** The direct solvers hold for `plainMass` only. */
function streamSolver(grid: Grid, method: Method): StreamSolver {
  if (method === "cg") return makeWaveletCg(grid)
  const fast = method === "auto" ? makeSpectral(grid) : undefined
  if (fast) return { solve: (_, array) => fast(array) }
  const dense = makeDiagonalization(grid.sweeps, grid.vectors, grid.stream.factors.map(matricesOf))
  dense.factor({ mass: 0, diffusion: 1, cross: 0 })
  return { solve: (_, array) => dense.solve(array.byteOffset) }
}

/**
 * A flow along a periodic axis is no curl of a periodic ψ that vanishes on the sides. The profile z = A⁻¹(1, v)
 * carries it: it is A-orthogonal to all those curls, so its amplitude needs no solve.
 */
function makeMeanFlow(grid: Grid, component: number): (metric: Metric, load: Vector, field: Vector) => void {
  const { sweeps, vectors } = grid
  const block = grid.velocity[component]
  const [along, across] = [block.factors[component], block.factors[1 - component]]
  const { mass, stiffness } = matricesOf(across)
  const { count, integrals } = across.splines
  const { cells, spacing } = along.splines.line
  const cholesky = makeCholesky(sweeps, [mass, stiffness])
  const panel = sweeps.arena.vector(8 * count)
  const profile = sweeps.arena.vector(2 * sweeps.size)
  const unopposed = across.dropped[0] + across.dropped[1] === 0
  let known: Metric | undefined
  let energy = 0

  function setProfile(metric: Metric): void {
    known = { ...metric }
    cholesky.factor([metric.mass, metric.diffusion])
    for (let k = 0; k < count; k++) panel[8 * k] = integrals[k]
    sweeps.alongColumns(cholesky.solve, panel.byteOffset, 8)
    energy = 0
    for (let k = 0; k < count; k++) {
      energy += cells * spacing * integrals[k] * panel[8 * k]
      for (let i = 0; i < along.splines.count; i++) profile[entryOf(grid, block, component, i, k)] = panel[8 * k]
    }
  }

  return (metric, load, field) => {
    // Nothing fixes a steady mean flow that no wall holds back; it is left at zero.
    if (metric.mass === 0 && unopposed) return
    if (known?.mass !== metric.mass || known.diffusion !== metric.diffusion) setProfile(metric)
    vectors.add(field, vectors.dot(load, profile) / energy, profile)
  }
}

/** The components whose mean flow is free and yet no curl. */
function meanComponents({ box, stream }: Grid): number[] {
  const held = stream.factors.map(({ dropped }) => dropped[0] > 0)
  return [0, 1].filter((own) => (box.periodic[own] && held[1 - own]) || (box.periodic[1 - own] && !held[own]))
}

/** Plans the solve. Only the method `"cg"` takes a metric other than `plainMass`. */
export function makeSolenoidal(grid: Grid, method: Method): Solenoidal {
  const { sweeps, vectors } = grid
  const solver = streamSolver(grid, method)
  const curl = makeCurl(grid)
  const test = makeCurlTest(grid)
  const lift = makeLifting(grid, curl)
  const meanFlows = meanComponents(grid).map((component) => makeMeanFlow(grid, component))
  const mass = sumOf(grid, derivativeTerms(grid.velocity, 0, 0))
  const diffusion = lazy(() => sumOf(grid, diffusionTerms(grid.velocity)))
  const psi = sweeps.arena.vector(sweeps.size)
  const [lifting, liftingLoad, residual] = [0, 1, 2].map(() => sweeps.arena.vector(2 * sweeps.size))
  const rest = method === "cg" ? sweeps.arena.vector(2 * sweeps.size) : undefined
  const guess = rest && ((first: Vector): void => integrateStream(grid, rest, first))
  const { gatherChanges } = sweeps.arena.kernels(sumsModule)
  const fixed = fixedEntries(grid, grid.velocity)
  const lifted = sweeps.arena.vector(fixed.length)
  let known: Metric | undefined

  function add(metric: Metric, field: Vector, scale: number, load: Vector): void {
    if (metric.mass !== 0) mass(field, scale * metric.mass, true, load)
    if (metric.diffusion !== 0) diffusion()(field, scale * metric.diffusion, true, load)
  }

  /** The lifting is kept for as long as the boundary values stay the same. */
  function updateLifting(metric: Metric, given: Vector): void {
    const changed = gatherChanges(fixed.byteOffset, fixed.length, given.byteOffset, lifted.byteOffset)
    if (!changed && known?.mass === metric.mass && known.diffusion === metric.diffusion) return
    known = { ...metric }
    lift(given, lifting)
    add(metric, lifting, 1, liftingLoad.fill(0))
  }

  function solve(metric: Metric, load: Vector, given: Vector, velocity: Vector): void {
    updateLifting(metric, given)
    vectors.blend(residual, 1, load, -1, liftingLoad)
    rest?.set(given)
    vectors.scale(velocity, 1, lifting)
    for (const addMeanFlow of meanFlows) addMeanFlow(metric, residual, velocity)
    if (rest) vectors.add(rest, -1, velocity)
    test(residual, 1, false, psi)
    solver.solve(metric, psi, guess)
    curl(psi, 1, true, velocity)
  }

  return { solve, add, psi }
}
