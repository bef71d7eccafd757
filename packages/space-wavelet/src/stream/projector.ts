// The Leray projector (Kadri Harouna and Perrier 2015, section 2.2) and the Galerkin system, each with its pressure.

import type { Projector, SolenoidalStructure } from "@leray/core"
import { entriesOf, type Grid } from "../space/grid.ts"
import { makePotential } from "./potential.ts"
import { makeSolenoidal, plainMass, type Method } from "./solenoidal.ts"

/** The projector onto the solenoidal fields that a grid's sides allow. */
export function makeProjector(grid: Grid, method: Method): Projector {
  const { solve, add } = makeSolenoidal(grid, method)
  const findPotential = makePotential(grid)
  const load = grid.sweeps.arena.vector(2 * grid.sweeps.size)
  return {
    project(tentative, velocity, potential) {
      add(plainMass, tentative, 1, load.fill(0))
      solve(plainMass, load, tentative, velocity)
      add(plainMass, velocity, -1, load)
      findPotential(load, potential)
    },
  }
}

/** The system of a sum of forms, each of which is the mass (1 in `mass`) or diffusion (1 in `diffusion`). */
export function makeSolenoidalSystem(
  grid: Grid,
  shares: { readonly mass: readonly number[]; readonly diffusion: readonly number[] },
): SolenoidalStructure {
  const { solve, add } = makeSolenoidal(grid, "cg")
  const findPotential = makePotential(grid)
  const [residual, given] = [0, 1].map(() => grid.sweeps.arena.vector(2 * grid.sweeps.size))
  const fixed = entriesOf(grid, grid.velocity, false)
  return {
    solve(weights, load, { velocity, pressure }) {
      const total = (own: readonly number[]): number => own.reduce((sum, share, k) => sum + share * weights[k], 0)
      const metric = { mass: total(shares.mass), diffusion: total(shares.diffusion) }
      given.set(velocity)
      solve(metric, load, given, velocity)
      for (let k = 0; k < fixed.length; k++) velocity[fixed[k]] = given[fixed[k]]
      residual.set(load)
      add(metric, velocity, -1, residual)
      findPotential(residual, pressure)
    },
  }
}
