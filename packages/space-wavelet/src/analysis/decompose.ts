import { Input, type Field, type GridGeometry, type Vector } from "@leray/core"
import { makeBases, type Grid } from "../space/grid.ts"
import { makeLoad } from "../space/integration.ts"
import { geometryOf } from "../space/reader.ts"
import { degreeRule } from "../space/space.ts"
import { makeCurl } from "../stream/curl.ts"
import { makePotential } from "../stream/potential.ts"
import { makeSolenoidal, plainMass } from "../stream/solenoidal.ts"
import { inverseOf } from "../tensor/cholesky.ts"
import { withGrid } from "./expansion.ts"
import { sampledOf, scalarField, vectorField, type VelocitySource } from "./source.ts"

/** The options of `Wavelet.decompose`. */
export interface DecomposeOptions {
  /** The degree of the stream function's splines. The default is 2. */
  readonly degree?: 2 | 3 | undefined
}

/** u = curl ψ + ∇φ + mean. The three parts are orthogonal in L². */
export interface Decomposition {
  /** The places of the fields' `values`. */
  readonly geometry: GridGeometry
  /** curl ψ = (∂ψ/∂y, −∂ψ/∂x). It is free of divergence at every point, and crosses no side. */
  readonly solenoidal: Field<number[]>
  /** ∇φ. It has all of the divergence, and all of the flow through the sides. */
  readonly gradient: Field<number[]>
  /** The uniform flow along the periodic axes. It is zero along the others. */
  readonly mean: readonly number[]
  /** ψ, which is zero on the sides, or has the mean zero if there are none. */
  readonly streamFunction: Field<number>
  /** φ, of mean zero. */
  readonly potential: Field<number>
  /** The mean of ½|u|² for each part. */
  readonly energy: { readonly solenoidal: number; readonly gradient: number; readonly mean: number }
}

/** Turns a velocity's load into the nearest field of the splines, whatever its boundary values. */
function solveMass({ sweeps, velocity }: Grid, vector: Vector): void {
  for (const { offset, factors } of velocity) {
    const solves = factors.map(({ splines }) => inverseOf(sweeps, splines.mass()))
    sweeps.apply(solves, vector.byteOffset + 8 * offset)
  }
}

/** The Helmholtz–Hodge decomposition of a velocity on a rectangle. Throws an `InputError` for bad input. */
export function decompose(source: VelocitySource, options: DecomposeOptions = {}): Decomposition {
  const { box, data, time } = sampledOf("Wavelet.decompose", source)
  Input.checkOptions("Wavelet.decompose", { degree: degreeRule }, options)
  const bases = makeBases(box, options.degree ?? 2, () => 1)
  const area = box.size[0] * box.size[1]

  return withGrid(bases, (grid) => {
    const { sweeps, vectors } = grid
    const [load, solenoidal, gradient] = [0, 1, 2].map(() => sweeps.arena.vector(2 * sweeps.size))
    const potential = sweeps.arena.vector(sweeps.size)
    const { add, solve, psi } = makeSolenoidal(grid, "auto")
    makeLoad(grid, grid.velocity)(data, time, load)
    // The splines add up to 1, so the entries of a load add up to the integral.
    const integrals = grid.velocity.map(({ offset }) => vectors.sum(load.subarray(offset, offset + sweeps.size)))
    const mean = integrals.map((integral, axis) => (box.periodic[axis] ? integral / area : 0))

    solve(plainMass, load, solenoidal, solenoidal)
    gradient.set(load)
    add(plainMass, solenoidal, -1, gradient)
    makePotential(grid)(gradient, potential)
    solveMass(grid, gradient)
    makeCurl(grid)(psi, 1, false, solenoidal)

    function energyOf(field: Vector): number {
      add(plainMass, field, 1, load.fill(0))
      return vectors.dot(load, field) / (2 * area)
    }

    return {
      geometry: geometryOf(bases),
      solenoidal: vectorField(bases, bases.velocity, solenoidal, time),
      gradient: vectorField(bases, bases.velocity, gradient, time),
      mean,
      streamFunction: scalarField(bases, bases.stream, psi, time),
      potential: scalarField(bases, bases.pressure, potential, time),
      energy: { solenoidal: energyOf(solenoidal), gradient: energyOf(gradient), mean: Math.hypot(...mean) ** 2 / 2 },
    }
  })
}
