// Continuous P1 inside Crouzeix–Raviart: the value on an edge is the mean of those at its ends. That is exact.

import { lazy, type Form, type Layout, type Subspace } from "@leray/core"
import { entryIndex, matrixFromRows, matrixOn, sparseOps, type SparseMatrix } from "@leray/linalg"
import type { Freedom } from "../boundary/freedom.ts"
import type { Assembled, Assembler } from "../forms/assembler.ts"
import type { FemLayout } from "../forms/integrals.ts"
import type { Edges } from "./edges.ts"

/** Iᵀ A I. The ends of two edges of a cell lie in that cell, so it has the pattern of P1. */
function restrictedMatrix(
  assembler: Assembler,
  { nodes }: FemLayout,
  { ends }: Edges,
  form: Form,
  { width, matrix }: Assembled,
): () => SparseMatrix {
  const block = 2 / width
  const endOf = (entry: number, end: number): number =>
    ends[2 * Math.floor(entry / block) + end] * block + (entry % block)
  const made = lazy(() => {
    const { rows, rowStart, column } = matrix()
    const restricted = matrixOn(assembler.arena, assembler.coupling(nodes, nodes).blocked(block, block))
    const targets = new Int32Array(4 * rowStart[rows])
    for (let row = 0; row < rows; row++) {
      for (let k = 4 * rowStart[row]; k < 4 * rowStart[row + 1]; k++) {
        targets[k] = entryIndex(restricted, endOf(row, k & 1), endOf(column[k >> 2], (k >> 1) & 1))
      }
    }
    return { restricted, targets }
  })
  let revision = NaN
  return () => {
    const { restricted, targets } = made()
    if (revision === form.revision) return restricted
    revision = form.revision
    const { values } = matrix()
    restricted.values.fill(0)
    for (let k = 0; k < targets.length; k++) restricted.values[targets[k]] += values[k >> 2] / 4
    return restricted
  }
}

/** The P1 layout as a subspace of the velocity. */
export function subspaceOf(assembler: Assembler, layout: FemLayout, edges: Edges): Subspace {
  const { arena } = assembler
  const { multiply, multiplyTransposed } = sparseOps(arena)
  const embedding = matrixFromRows(arena, { rows: edges.count, columns: layout.nodes.count }, (edge, add) => {
    add(edges.ends[2 * edge], 0.5)
    add(edges.ends[2 * edge + 1], 0.5)
  })
  const embed: Subspace["embed"] = (field, velocity) => multiply(velocity, 0, 1, embedding, field, 2)
  const restrict: Subspace["restrict"] = (load, out) => multiplyTransposed(out, 0, 1, embedding, load, 2)

  /** For a form that is known only by its action. */
  function products(form: Form): Pick<Form, "add" | "set"> {
    const [embedded, product] = [0, 1].map(() => arena.vector(form.row.size))
    const apply =
      (keep: number): Form["add"] =>
      (field, scale, load) => {
        embed(field, embedded)
        form.set(embedded, 1, product)
        multiplyTransposed(load, keep, scale, embedding, product, 2)
      }
    return { add: apply(1), set: apply(0) }
  }

  function restricted(form: Form): Form {
    const description = {
      row: layout,
      column: layout,
      symmetric: form.symmetric,
      ignoresConstants: form.ignoresConstants,
      get revision() {
        return form.revision
      },
    }
    const assembled = assembler.assembled.get(form)
    if (!assembled) return Object.assign(description, products(form))
    const matrix = restrictedMatrix(assembler, layout, edges, form, assembled)
    return assembler.form(description, { width: assembled.width, matrix })
  }

  const forms = new Map<Form, Form>()
  return {
    layout,
    embed,
    restrict,
    form: (form) => forms.get(form) ?? forms.set(form, restricted(form)).get(form)!,
  }
}

/** How the velocity takes data if it is the embedded P1 interpolant, and not the means over the edges, that it holds. */
export function embeddedData(
  { arena }: Assembler,
  velocity: Layout & Freedom,
  { layout, embed }: Subspace,
  { ends }: Edges,
): Pick<Layout, "constrain" | "interpolate"> {
  const [boundary, nodal] = [0, 1].map(() => arena.vector(layout.size))
  const isFixed = (entry: number): boolean => velocity.unknownOf[entry] < 0 && !velocity.frames.has(entry >> 1)
  const fixed = Int32Array.from(velocity.unknownOf.keys()).filter(isFixed)
  return {
    constrain(field, time) {
      layout.constrain(boundary, time)
      velocity.constrainToZero(field)
      for (let k = 0; k < fixed.length; k++) {
        const component = fixed[k] & 1
        const first = fixed[k] - component
        field[fixed[k]] = (boundary[2 * ends[first] + component] + boundary[2 * ends[first + 1] + component]) / 2
      }
    },
    interpolate(data, time, field) {
      layout.interpolate(data, time, nodal)
      embed(nodal, field)
    },
  }
}
