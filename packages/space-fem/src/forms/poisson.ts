// The algebraic Poisson operator −D M_L⁻¹ G. It takes no boundary conditions of its own: the inverse acts on the
// velocity's unknowns only (Dardalhon, Latché and Minjeaud 2013, §2.3).

import { lazy, type Form, type Vector } from "@leray/core"
import { matrixFromRows } from "@leray/linalg"
import type { Assembler } from "./assembler.ts"
import type { FemLayout } from "./integrals.ts"
import { nodeLumps } from "./mass.ts"
import { nullSpaceOf } from "./null-space.ts"

/** What the operator is made of. */
export interface PoissonParts {
  readonly divergence: Form
  readonly gradient: Form
  /** Whether it may have null vectors other than the constant. */
  readonly spuriousModes: boolean
}

/** M_L⁻¹ on the unknowns, as a small matrix at each node: vector c holds its column c. */
function inverseMass({ arena }: Assembler, velocity: FemLayout, scale: number): Vector[] {
  const { components, nodes, size } = velocity
  const lumps = nodeLumps(nodes)
  return Array.from({ length: components }, (_, c) => {
    const column = arena.vector(size)
    for (let node = 0; node < nodes.count; node++) column[node * components + c] = scale / lumps[node]
    velocity.constrainToZero(column)
    return column
  })
}

/** −scale D M_L⁻¹ G, assembled. */
export function algebraicPoisson(assembler: Assembler, parts: PoissonParts, scale = 1): Form {
  const { arena } = assembler
  const { divergence, gradient } = parts
  const [pressure, velocity] = [divergence.row, divergence.column] as FemLayout[]
  const { components } = velocity
  const inverse = lazy(() => inverseMass(assembler, velocity, scale))

  const matrix = lazy(() => {
    const [d, g] = [divergence, gradient].map((form) => assembler.assembled.get(form)!.matrix())
    const columns = inverse()
    return matrixFromRows(arena, { rows: pressure.size, columns: pressure.size }, (row, add) => {
      if (d.rowStart[row] < d.rowStart[row + 1]) add(row, 0)
      for (let k = d.rowStart[row]; k < d.rowStart[row + 1]; k++) {
        const entry = d.column[k]
        for (let c = 0; c < components; c++) {
          if (columns[c][entry] === 0) continue
          const factor = -d.values[k] * columns[c][entry]
          const source = entry - (entry % components) + c
          for (let at = g.rowStart[source]; at < g.rowStart[source + 1]; at++) add(g.column[at], factor * g.values[at])
        }
      }
    })
  })

  const description = {
    row: pressure,
    column: pressure,
    symmetric: true,
    ignoresConstants: pressure.floating,
    revision: 0,
  }
  const form = assembler.form(description, { width: 1, matrix })
  if (!parts.spuriousModes) return form

  // Factor by factor, the product loses half as many digits near the null space as the matrix does.
  const [pushed, moved] = [0, 1].map(() => arena.vector(velocity.size))
  function apply(field: Vector, load: Vector): void {
    gradient.set(field, 1, pushed)
    moved.fill(0)
    inverse().forEach((column, c) => {
      for (let k = 0; k < moved.length; k++) moved[k] += column[k] * pushed[k - (k % components) + c]
    })
    divergence.set(moved, -1, load)
  }
  return Object.assign(form, { nullSpace: nullSpaceOf(assembler, form, apply) })
}
