// Operands as tables of values at the quadrature points, kept up to date with the carrying velocity.

import type { LocalFluctuation, MemoryContext, PointOperand, Vector } from "@leray/core"
import { pointsModule } from "../generated/points.ts"
import type { FieldShape, Nodes } from "../nodes.ts"
import { filteredTables, patchFluctuation } from "./fluctuations.ts"
import { makeTables, type Batch, type Tables } from "./tables.ts"

/** The carrying velocity and the rate. */
export interface Carrier {
  readonly velocity: Vector
  rate: number
  revision: number
  /** What is added to the velocity at the points of a batch, by point and then axis. */
  readonly drifts: Map<Batch, Vector>
}

/** One component of a field, seen through a table. */
export interface Entry {
  readonly component: number
  table(): Vector
}

/** The operands on one batch. */
export interface Operands {
  readonly batch: Batch
  tablesOf(nodes: Nodes): Tables
  /** For each component of an operand, the entries that add up to it. */
  expand(operand: PointOperand, shape: FieldShape): Entry[][]
}

type Transport = Extract<PointOperand, { take: "transport" }>

/** Whether an operand has a term in the radial component alone, as a vector's has in a body of revolution. */
export function hasHoop(operand: PointOperand, { nodes, components }: FieldShape): boolean {
  if (!nodes.mesh.revolved || components === 1) return false
  if (operand.take === "transport") return operand.diffusivity !== 0
  return operand.take === "divergence" || (operand.take === "derivative" && operand.axis === 2)
}

/** Makes a value for each key when it is first wanted. */
export function memo<Key, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const made = new Map<Key, Value>()
  return (key) => made.get(key) ?? made.set(key, make(key)).get(key)!
}

/** table += drift·∇ of the basis */
function addDrift(table: Vector, { slopes, stride }: Tables, drift: Vector): void {
  slopes.forEach((slope, axis) => {
    for (let at = 0, k = axis; at < table.length; k += slopes.length) {
      for (const end = at + stride; at < end; at++) table[at] += drift[k] * slope[at]
    }
  })
}

/** Sets up the operands of a batch, for a carrier with the given shape. */
export function makeOperands(
  { arena, vectors }: MemoryContext,
  batch: Batch,
  fluctuation: LocalFluctuation,
  carrier: Carrier & { readonly shape: FieldShape },
): Operands {
  const { groups, points } = batch
  const addCarried = arena.shared(pointsModule, "addCarried")
  const basisOf = (nodes: Nodes) => nodes.bases[groups.block]
  const plain = memo((nodes: Nodes) => makeTables(arena, batch, nodes))
  const filtered = memo((nodes: Nodes) => filteredTables(arena, batch, basisOf(nodes), plain(nodes)))
  const tablesOf = fluctuation === "nodal-filter" ? filtered : plain
  const remove = fluctuation === "patch" ? patchFluctuation(arena, batch, basisOf(carrier.shape.nodes)) : undefined

  const fixed = memo((table: Vector) => {
    if (!remove) return table
    const copy = arena.vector(table.length)
    copy.set(table)
    remove(copy, table.length / batch.weights.length)
    return copy
  })

  const overRadius = memo((table: Vector) => {
    const out = arena.vector(table.length)
    const stride = table.length / batch.weights.length
    for (let at = 0; at < out.length; at++) out[at] = table[at] / batch.positions[3 * Math.floor(at / stride) + 1]
    return out
  })

  /** In a body of revolution Δ gains ∂/∂r / r, and that of the radial component also −1/r². */
  function transport(tables: Tables, { diffusivity, inertia }: Transport, isRadial: boolean): Entry["table"] {
    const { values, nodes, count } = plain(carrier.shape.nodes)
    const table = arena.vector(tables.values.length)
    const sizes = [points, count, tables.stride, carrier.shape.components] as const
    let madeAt = NaN
    return () => {
      if (madeAt === carrier.revision) return table
      madeAt = carrier.revision
      vectors.scale(table, inertia ? carrier.rate : 0, tables.values)
      if (diffusivity !== 0) vectors.add(table, -diffusivity, tables.laplacians())
      if (diffusivity !== 0 && batch.mesh.revolved) vectors.add(table, -diffusivity, overRadius(tables.slopes[1]))
      if (isRadial) vectors.add(table, diffusivity, overRadius(overRadius(tables.values)))
      tables.slopes.forEach((slopes, axis) => {
        const field = carrier.velocity.byteOffset + axis * Float64Array.BYTES_PER_ELEMENT
        const addresses = [table.byteOffset, slopes.byteOffset, values.byteOffset, nodes.byteOffset, field] as const
        addCarried(groups.count, table.length, ...addresses, ...sizes)
      })
      const drift = carrier.drifts.get(batch)
      if (drift) addDrift(table, tables, drift)
      remove?.(table, tables.stride)
      return table
    }
  }

  const transports = new Map<PointOperand, Entry["table"][]>()

  function expand(operand: PointOperand, { nodes, components }: FieldShape): Entry[][] {
    const tables = tablesOf(nodes)
    const slopes = tables.slopes.map((table) => () => fixed(table))
    const each = (table: Entry["table"]): Entry[][] =>
      Array.from({ length: components }, (_, component) => [{ component, table }])
    if (operand.take === "gradient") return slopes.map((table) => [{ component: 0, table }])
    const hoop = hasHoop(operand, { nodes, components })
      ? [{ component: 1, table: () => fixed(overRadius(tables.values)) }]
      : []
    if (operand.take === "divergence") return [[...slopes.map((table, component) => ({ component, table })), ...hoop]]
    if (operand.take === "derivative") return hoop.length > 0 ? [[], hoop] : each(slopes[operand.axis])
    if (operand.take === "value") return each(() => fixed(tables.values))
    if (!transports.has(operand)) {
      transports.set(operand, [transport(tables, operand, false), ...hoop.map(() => transport(tables, operand, true))])
    }
    const [first, radial] = transports.get(operand)!
    return radial ? [first, radial].map((table, component) => [{ component, table }]) : each(first)
  }

  return { batch, tablesOf, expand }
}
