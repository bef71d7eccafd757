// A basis that is polynomial in each cell itself, so that every cell has its own (Rannacher and Turek 1992).

import { cellCount, cellMap, centreOf, invert, type CellBlock, type Mesh } from "@leray/mesh"
import type { Basis } from "./element.ts"
import { functionals } from "./functionals.ts"
import { polynomialAt } from "./tabulate.ts"

/** Writes a cell's basis at positions, of three coordinates each. Gradients are physical, and are left out if empty. */
export type UnmappedBasis = (
  cell: number,
  positions: Float64Array,
  values: Float64Array,
  gradients: Float64Array,
) => void

function solveAll(mesh: Mesh, block: CellBlock, basis: Basis): UnmappedBasis {
  const { dimension } = mesh
  const { span } = basis
  const count = span.length
  const cells = cellCount(block)
  const origins = new Float64Array(cells * dimension)
  const frames = new Float64Array(cells * dimension ** 2)
  const coefficients = new Float64Array(cells * count * count)
  const local = new Float64Array(dimension)

  function localize(cell: number, positions: Float64Array, q: number): void {
    for (let a = 0; a < dimension; a++) {
      local[a] = 0
      for (let b = 0; b < dimension; b++) {
        const offset = positions[3 * q + b] - origins[cell * dimension + b]
        local[a] += frames[(cell * dimension + a) * dimension + b] * offset
      }
    }
  }

  const map = cellMap(mesh, block)
  const centre = map.tabulate([centreOf(basis.cell)])
  const functional = functionals(map, basis)
  const vandermonde = new Float64Array(count * count)
  for (let cell = 0; cell < cells; cell++) {
    map.moveTo(cell)
    map.place(centre, 0, origins, cell * dimension)
    map.differentiate(centre, 0)
    frames.set(map.inverse, cell * dimension ** 2)
    vandermonde.fill(0)
    for (let i = 0; i < count; i++) {
      const { positions, weights } = functional(i)
      for (let q = 0; q < weights.length; q++) {
        localize(cell, positions, q)
        for (let m = 0; m < count; m++) vandermonde[i * count + m] += weights[q] * polynomialAt(span[m], local)
      }
    }
    invert(count, vandermonde, coefficients.subarray(cell * count * count, (cell + 1) * count * count))
  }

  function addGradients(cell: number, m: number, q: number, gradients: Float64Array): void {
    const row = (cell * count + m) * count
    for (let a = 0; a < dimension; a++) {
      const slope = polynomialAt(span[m], local, a)
      for (let b = 0; slope !== 0 && b < dimension; b++) {
        const physical = slope * frames[(cell * dimension + a) * dimension + b]
        for (let i = 0; i < count; i++) gradients[(q * count + i) * dimension + b] += physical * coefficients[row + i]
      }
    }
  }

  return (cell, positions, values, gradients) => {
    values.fill(0)
    gradients.fill(0)
    for (let q = 0; 3 * q < positions.length; q++) {
      localize(cell, positions, q)
      for (let m = 0; m < count; m++) {
        const value = polynomialAt(span[m], local)
        for (let i = 0; i < count; i++) values[q * count + i] += value * coefficients[(cell * count + m) * count + i]
        if (gradients.length > 0) addGradients(cell, m, q, gradients)
      }
    }
  }
}

const solved = new WeakMap<Basis, { readonly block: CellBlock; readonly evaluate: UnmappedBasis }>()

/** The bases of a block's cells. They are solved for once. */
export function unmappedBasis(mesh: Mesh, block: CellBlock, basis: Basis): UnmappedBasis {
  if (solved.get(basis)?.block !== block) solved.set(basis, { block, evaluate: solveAll(mesh, block, basis) })
  return solved.get(basis)!.evaluate
}
