// The integrals of stabilizers, from stored ones. The weight and the test function's velocity are those of the row's
// node, so that a residual that vanishes leaves nothing. The trial function's velocity is that of the column's node
// (Codina and Folch 2004, §5.3).

import { CompositionError, lazy, onNewTime } from "@leray/core"
import type { Form, GroupWeights, NodalOptions, PointForms, PointOperand, SparseMatrix, Vector } from "@leray/core"
import { matrixOn } from "@leray/linalg"
import type { FemLayout } from "../forms/integrals.ts"
import { describeProduct, matchedEntries, sharedWidth, type Pairs } from "../points/products.ts"
import type { Host } from "../pressure-equation/equation.ts"
import { edgeLengthsAt, type NodeGraph, type Taken } from "./graph.ts"
import { planRows, type Addend } from "./rows.ts"

/** One component of a field: its value, its derivative along an axis, or that along w. */
interface Entry {
  readonly component: number
  readonly taken: Taken
  readonly axis: number
  readonly carried?: boolean
  /** Whether it is multiplied by σ. */
  readonly inertial?: boolean
}

/** For each component of an operand, the entries that add up to it. Second derivatives are not stored, and count as 0. */
function expand(operand: PointOperand, { components, nodes }: FemLayout): Entry[][] {
  const slope = (component: number, axis: number): Entry => ({ component, taken: "gradient", axis })
  const value = (component: number): Entry => ({ component, taken: "value", axis: 0 })
  const each = (entries: (c: number) => Entry[]): Entry[][] => Array.from({ length: components }, (_, c) => entries(c))
  switch (operand.take) {
    case "value":
      return each((c) => [value(c)])
    case "gradient":
      return Array.from({ length: nodes.mesh.dimension }, (_, axis) => [slope(0, axis)])
    case "divergence":
      return [each((c) => [slope(c, c)]).flat()]
    case "derivative":
      return each((c) => [slope(c, operand.axis)])
    case "transport":
      return each((c) => [
        { ...slope(c, 0), carried: true },
        ...(operand.inertia ? [{ ...value(c), inertial: true }] : []),
      ])
  }
}

/** The least of some weights, as one for all nodes. Its revision grows only if that least one changes. */
function leastOf(weights: GroupWeights, values: Vector): GroupWeights {
  let [seen, revision] = [NaN, 0]
  return {
    values,
    uniform: true,
    get revision() {
      if (seen === weights.revision) return revision
      seen = weights.revision
      const all = weights.values
      let least = Infinity
      for (let k = 0; k < all.length; k++) least = Math.min(least, all[k])
      if (least !== values[0]) revision++
      values[0] = least
      return revision
    },
  }
}

type Assemble = (carrier: Vector) => void

/** A scalar's level is arbitrary, so it takes wᵇ (Tᵇ − Tᵃ): the carried part's row sums leave the diagonal. */
function withoutLevel({ rows, rowStart, column, values }: SparseMatrix, carried: Assemble, all: Assemble): Assemble {
  const diagonal = Int32Array.from({ length: rows }, (_, row) => column.indexOf(row, rowStart[row]))
  const sums = new Float64Array(rows)
  return (carrier) => {
    carried(carrier)
    sums.fill(0)
    for (let row = 0; row < rows; row++) for (let k = rowStart[row]; k < rowStart[row + 1]; k++) sums[row] += values[k]
    all(carrier)
    for (let row = 0; row < rows; row++) values[diagonal[row]] -= sums[row]
  }
}

function isSame(a: Vector, b: Vector): boolean {
  for (let k = 0; k < a.length; k++) if (a[k] !== b[k]) return false
  return true
}

/** The forms of stabilizers, whose groups are the nodes. */
export function nodalProducts(host: Host, graph: NodeGraph, options: NodalOptions): PointForms {
  const { assembler, velocity, pressure, own } = host
  const { arena } = assembler
  const { nodes, coupling, step } = graph
  const { dimension } = nodes.mesh
  const carrier = { velocity: arena.vector(velocity.size), rate: 0, revision: 0 }
  const speeds = new Float64Array(nodes.count)

  function addendOf(test: Entry, trial: Entry, weights: Vector): Addend {
    const rowGap = trial.taken === "value" ? 1 : dimension
    const power = Number(!!test.inertial) + Number(!!trial.inertial)
    return {
      integrals: graph.integrals(test.taken, trial.taken).subarray((test.axis * rowGap + trial.axis) * step),
      rowGap,
      byRow: !!test.carried,
      byColumn: !!trial.carried,
      weights,
      row: test.component,
      column: trial.component,
      scale: () => carrier.rate ** power,
    }
  }

  function form(pairs: Pairs, given: GroupWeights): Form {
    const [row, column] = pairs[0].map(({ layout }) => own(layout))
    if (row.nodes !== nodes || column.nodes !== nodes) {
      throw new CompositionError({ message: "Nodal assembly needs fields with the velocity's nodes. Leave it out." })
    }
    const isLeast = row === pressure && options.continuityWeight !== "nodal"
    const weights = isLeast ? leastOf(given, arena.vector(1)) : given
    const width = sharedWidth(row, pairs)
    const product = { row, column, pairs, weights, carrier }
    const entries = matchedEntries(product, width, expand)
    const description = describeProduct(product)
    // A weight for each row spoils the symmetry.
    description.symmetric &&= weights.uniform === true
    // The velocity of the column makes ∇·(w ⊗ u) of w·∇u.
    description.ignoresConstants &&= !entries.some(([, trial]) => trial.carried)
    const matrix = lazy(() => matrixOn(arena, coupling.blocked(row.components / width, column.components / width)))
    const addends = () => entries.map(([test, trial]) => addendOf(test, trial, weights.values))
    const assemble = lazy(() => {
      const all = planRows(arena, graph, matrix(), addends())
      const carried = addends().filter(({ byColumn }) => byColumn)
      if (column.components > 1 || carried.length === 0) return all
      return withoutLevel(matrix(), planRows(arena, graph, matrix(), carried), all)
    })
    let madeAt = NaN
    return assembler.form(description, {
      width,
      matrix() {
        const { revision } = description
        if (madeAt !== revision) assemble()(carrier.velocity)
        madeAt = revision
        return matrix()
      },
    })
  }

  return {
    nodal: true,
    degree: 1,
    shortest: edgeLengthsAt(nodes, Math.min),
    longest: edgeLengthsAt(nodes, Math.max),
    speeds,
    meanSpeeds: speeds,
    form,
    carry(field, rate) {
      if (rate === carrier.rate && isSame(field, carrier.velocity)) return false
      carrier.velocity.set(field)
      carrier.rate = rate
      carrier.revision++
      for (let node = 0, k = 0; node < speeds.length; node++) {
        let square = 0
        for (let c = 0; c < dimension; c++, k++) square += field[k] * field[k]
        speeds[node] = Math.sqrt(square)
      }
      return true
    },
    source(test, weights, data) {
      const layout = data.components === 1 ? pressure : velocity
      const product = form([[test, { layout, take: "value" }]], weights)
      const field = arena.vector(layout.size)
      const sample = onNewTime([data], (time) => layout.interpolate(data, time, field))
      return (time, scale, load) => {
        sample(time)
        product.add(field, scale, load)
      }
    },
  }
}
