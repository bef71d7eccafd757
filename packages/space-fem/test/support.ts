import { Boundary, Domain, Flow, makeProblem, makeSampler } from "@leray/core"
import type { BoxOptions, Discretization, FlowOptions, Form, Layout, Place, SpaceContext, Vector } from "@leray/core"
import { makeArena, vectorOps, type Arena } from "@leray/kernels"
import type { Mesh } from "@leray/mesh"
import { afterEach } from "vitest"
import { discretize } from "../src/discretize.ts"
import type { ElementPair } from "../src/elements/element.ts"
import { linear, quadratic } from "../src/elements/lagrange.ts"
import { meshOf } from "../src/meshing.ts"

export interface Pair extends ElementPair {
  readonly name: string
  readonly cells: "simplices" | "cubes"
  readonly degree: number
}

export const p2p1: Pair = { name: "p2p1", velocity: quadratic, pressure: linear, cells: "simplices", degree: 2 }
export const p1p1: Pair = { ...p2p1, name: "p1p1", velocity: linear, degree: 1 }
export const p2p2: Pair = { ...p2p1, name: "p2p2", pressure: quadratic }
export const q2q1: Pair = { ...p2p1, name: "q2q1", cells: "cubes" }
export const q1q1: Pair = { ...p1p1, name: "q1q1", cells: "cubes" }
export const q2q2: Pair = { ...p2p2, name: "q2q2", cells: "cubes" }

/** Every pair in 2D and 3D. */
export const cases = [2, 3].flatMap((dimension) =>
  [p2p1, p1p1, p2p2, q2q1, q1q1, q2q2].map((pair) => ({ ...pair, dimension })),
)

const arenas: Arena[] = []
afterEach(() => arenas.splice(0).forEach((arena) => arena.release()))

export type Built = Discretization & SpaceContext

export function build(
  pair: Pair,
  box: Partial<BoxOptions> & { cells: number[] },
  options: Partial<FlowOptions> = {},
  reshape: (mesh: Mesh) => Mesh = (mesh) => mesh,
): Built {
  const domain = Domain.box({ size: box.cells.map(() => 1), ...box })
  const flow = Flow.make({ domain, viscosity: 1, otherwise: Boundary.wall(), ...options })
  const arena = makeArena()
  arenas.push(arena)
  const context = { arena, vectors: vectorOps(arena), problem: makeProblem(flow) }
  return Object.assign(discretize(context, reshape(meshOf(domain, pair.cells)), pair), context)
}

/** Moves the inner vertices of the unit box, which leaves no quadrilateral or hexahedron affine. */
export function distort(mesh: Mesh): Mesh {
  const { dimension, points } = mesh
  const bump = (k: number): number =>
    points.subarray(k - (k % dimension), k - (k % dimension) + dimension).reduce((all, x) => all * 4 * x * (1 - x), 1)
  return { ...mesh, points: points.map((x, k) => x + [0.09, -0.06, 0.04][k % dimension] * bump(k)) }
}

let seed = 1
export const random = (): number => (2 * (seed = (seed * 48271) % 2147483647)) / 2147483647 - 1

/** A random field; by default with zero boundary data. */
export function randomField({ arena }: Built, layout: Layout, constrained = true): Vector {
  const field = arena.vector(layout.size)
  field.set(field.map(random))
  if (constrained) layout.constrainToZero(field)
  return field
}

export type Formula = (place: Place) => number[]

export function samplerOf(layout: Layout, formula: Formula): ReturnType<typeof makeSampler> {
  const { components } = layout.reader
  return makeSampler("data", (place) => formula(place).slice(0, components), components)
}

export function fieldOf({ arena }: Built, layout: Layout, formula: Formula): Vector {
  const field = arena.vector(layout.size)
  layout.interpolate(samplerOf(layout, formula), 0, field)
  return field
}

export function loadOf({ arena }: Built, layout: Layout, formula: Formula): Vector {
  const load = arena.vector(layout.size)
  layout.load(samplerOf(layout, formula), 0, load)
  return load
}

export function applied({ arena }: Built, form: Form, field: Vector): Vector {
  const load = arena.vector(form.row.size)
  form.set(field, 1, load)
  return load
}

export function errorOf(layout: Layout, field: Vector, formula: Formula): number {
  let sum = 0
  layout.reader.visit(
    field,
    (x, y, z, c, value, weight) => (sum += weight * (value - formula({ x, y, z, t: 0 })[c]) ** 2),
  )
  return Math.sqrt(sum)
}

export const largest = (values: ArrayLike<number>): number =>
  Array.from(values).reduce((most, it) => Math.max(most, Math.abs(it)), 0)

export const distance = (a: ArrayLike<number>, b: ArrayLike<number>): number =>
  largest(Array.from(a, (it, k) => it - b[k]))

/** The least-squares slope of the error against the cell size. */
export function orderOf(counts: readonly number[], errorAt: (count: number) => number): number {
  const mean = counts.reduce((sum, count) => sum + Math.log(count), 0) / counts.length
  const xs = counts.map((count) => Math.log(count) - mean)
  return -xs.reduce((sum, x, k) => sum + x * Math.log(errorAt(counts[k])), 0) / xs.reduce((sum, x) => sum + x * x, 0)
}

/** Solves A u = load for the unknowns of `field` by plain conjugate gradients, with the form's action only. */
export function solve(space: Built, form: Form, load: Vector, field: Vector): void {
  const { arena, vectors } = space
  const layout = form.row
  const [residual, direction, product] = [0, 1, 2].map(() => arena.vector(layout.size))
  residual.set(load)
  form.add(field, -1, residual)
  layout.constrainToZero(residual)
  direction.set(residual)
  const first = vectors.dot(residual, residual)
  for (let square = first; square > 1e-24 * first;) {
    form.set(direction, 1, product)
    layout.constrainToZero(product)
    const step = square / vectors.dot(direction, product)
    vectors.add(field, step, direction)
    vectors.add(residual, -step, product)
    const next = vectors.dot(residual, residual)
    vectors.blend(direction, 1, residual, next / square, direction)
    square = next
  }
}

/** A form over the packed unknowns, column by column from its action. */
export function denseOf({ arena }: Built, form: Form): number[][] {
  const { row, column } = form
  const [unit, field] = [column.unknowns.count, column.size].map((size) => arena.vector(size))
  const [load, packed] = [row.size, row.unknowns.count].map((size) => arena.vector(size))
  const columns = Array.from(unit, (_, j) => {
    unit.fill(0)[j] = 1
    column.unknowns.unpackField(unit, field)
    form.set(field, 1, load)
    row.unknowns.packLoad(load, packed)
    return packed.slice()
  })
  return Array.from(packed, (_, i) => columns.map((entries) => entries[i]))
}
