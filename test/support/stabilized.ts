// Measurements that the tests of stabilized elements share.

import { Plugin, Scheme, Stage, Time } from "leray"
import { EigenvalueDecomposition, Matrix } from "ml-matrix"
import { withPlan } from "./runs.ts"

/** The lines s − 0.6 sin(2πs)/2π, for a mesh that is finest at the sides. */
export const graded = (s: number): number => s - (0.6 * Math.sin(2 * Math.PI * s)) / (2 * Math.PI)

/** A steady coupled solve with a stabilizer. */
export const steadyWith = (space, stabilizer) =>
  Scheme.on(space).pipe(
    Scheme.time(Time.steady()),
    Scheme.stabilizer(stabilizer),
    Scheme.step(Stage.solveCoupled()),
    Scheme.unchecked("To study the stabilizer."),
  )

/** The interpolant of a function of x, y and z. */
export function interpolant(plan, layout, formula) {
  const field = plan.arena.vector(layout.size)
  const at = (x, y, z) => Float64Array.from([formula({ x, y, z, t: 0 })].flat())
  layout.interpolate({ components: layout.reader.components, at }, 0, field)
  return field
}

/** Lends a plan and the terms of its stabilizer, carried by the initial velocity or the advection. */
export function withTerms(flow, space, stabilizer, use) {
  let terms = []
  const watched = Plugin.stabilizer({ ...stabilizer, build: (context) => (terms = stabilizer.build(context)) })
  return withPlan(flow, steadyWith(space, watched), { expectedStep: 1 }, (plan) => {
    for (const term of terms) term.carry(plan.velocity.past(1), 0)
    return use(plan, terms)
  })
}

/** Σ (A a, b) over the terms from one layout to another, on all entries. */
export function valueOf(plan, terms, [row, b], [column, a] = [row, b]) {
  const load = plan.arena.vector(row.size)
  for (const { form, weight } of terms) if (form.row === row && form.column === column) form.add(a, weight, load)
  return plan.vectors.dot(load, b)
}

/** The matrix of some terms, from the unknowns of one layout to those of another; or over `all` their entries. */
export function blockOf({ arena }, terms, row, column, all = false): Matrix {
  const [unit, packed] = [column, row].map((layout) => arena.vector(all ? layout.size : layout.unknowns.count))
  const [field, load] = [arena.vector(column.size), arena.vector(row.size)]
  const matrix = new Matrix(packed.length, unit.length)
  for (let j = 0; j < unit.length; j++) {
    unit.fill(0)[j] = 1
    if (all) field.set(unit)
    else column.unknowns.unpackField(unit, field)
    load.fill(0)
    for (const { form, weight } of terms) if (form.row === row && form.column === column) form.add(field, weight, load)
    row.unknowns.packLoad(load, packed)
    matrix.setColumn(j, all ? load : packed)
  }
  return matrix
}

/** The same over all entries of the velocity and the pressure together. */
export function wholeOf(plan, terms): Matrix {
  const { velocity, pressure } = plan.space
  const start = (layout) => (layout === velocity ? 0 : velocity.size)
  const size = velocity.size + pressure.size
  const whole = new Matrix(size, size)
  for (const row of [velocity, pressure]) {
    for (const column of [velocity, pressure]) {
      whole.setSubMatrix(blockOf(plan, terms, row, column, true), start(row), start(column))
    }
  }
  return whole
}

/** The eigenvalues of a matrix's symmetric part, in rising order. */
export function spectrumOf(matrix: Matrix): number[] {
  const symmetric = Matrix.add(matrix, matrix.transpose()).mul(0.5)
  return new EigenvalueDecomposition(symmetric, { assumeSymmetric: true }).realEigenvalues.toSorted((a, b) => a - b)
}

/** The dimension of the kernel of a symmetric, semidefinite matrix. */
export function nullityOf(matrix: Matrix): number {
  const values = spectrumOf(matrix)
  return values.filter((value) => value < 1e-10 * values.at(-1)).length
}

/** ‖S − Sᵀ‖ / ‖S‖ */
export const asymmetryOf = (matrix: Matrix): number => Matrix.sub(matrix, matrix.transpose()).norm() / matrix.norm()

/** GᵀG, whose kernel holds the pressures that the Galerkin equations do not feel. */
export function galerkinPressure(plan): Matrix {
  const { gradient, velocity, pressure } = plan.space
  const matrix = blockOf(plan, [{ form: gradient, weight: 1 }], velocity, pressure)
  return matrix.transpose().mmul(matrix)
}

/** The error of the current velocity at the nodes: relative in ℓ², and the largest. */
export function nodalError(plan): { relative: number; largest: number } {
  const { arena, clock, problem, space, vectors } = plan
  const error = arena.vector(space.velocity.size)
  space.velocity.interpolate(problem.exact.velocity, clock.end, error)
  const size = vectors.dot(error, error)
  vectors.add(error, -1, plan.velocity.past(1))
  return { relative: Math.sqrt(vectors.dot(error, error) / size), largest: vectors.maxAbs(error) }
}

/** The L² norm of the gradient of a plane field, less that of an exact one if it is given. */
export function gradientError({ reader }, field, exact?, time = 0): number {
  const step = 1e-6
  let sum = 0
  let gradient = []
  reader.visit(field, (x, y, _z, c, _value, weight) => {
    if (c === 0) gradient = reader.gradient(field, [x, y])
    const at = (dx, dy) => exact?.at(x + dx, y + dy, 0, time)[c] ?? 0
    const slopes = [(at(step, 0) - at(-step, 0)) / (2 * step), (at(0, step) - at(0, -step)) / (2 * step)]
    slopes.forEach((slope, b) => (sum += weight * (gradient[2 * c + b] - slope) ** 2))
  })
  return Math.sqrt(sum)
}

/** Lends a plan after one step of size 1. A steady scheme has then solved a linear problem. */
export const afterOneStep = (flow, scheme, use) =>
  withPlan(flow, scheme, { expectedStep: 1 }, (plan) => {
    plan.step(1)
    return use(plan)
  })

/** The largest relative gap between two lists. */
export const gapOf = (values, expected) => Math.max(...values.map((value, k) => Math.abs(value / expected[k] - 1)))
