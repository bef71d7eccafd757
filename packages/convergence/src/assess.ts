// From the solutions of a series to errors and orders.

import { fitOrder, judgeOrder } from "@leray/conformance"
import { contains, makeProblem } from "@leray/core"
import { combine, dataAt, interpolated, normOf, type Copy } from "./fields.ts"
import type { FieldConvergence } from "./result.ts"
import type { Solution } from "./solve.ts"
import type { ConvergenceOptions } from "./study.ts"

/** `"velocity"`, `"pressure"`, or the name of a scalar. */
export type FieldName = string

const isOfFluid = (name: FieldName): name is "velocity" | "pressure" => name === "velocity" || name === "pressure"
const fieldOf = (solution: Solution, name: FieldName): Copy =>
  isOfFluid(name) ? solution[name] : solution.scalars[name]

/** The runs of a series. */
export interface Series {
  /** The coarsest first. */
  readonly solutions: readonly Solution[]
  /** The step or the spacing of each. */
  readonly sizes: readonly number[]
  /** The reference scheme's solution on each level, if there is one. */
  readonly references?: readonly Solution[] | undefined
  /** In space: one of the solutions again, with half the step and another tolerance of steadiness. */
  readonly probe?: { readonly level: number; readonly solution: Solution } | undefined
}

/** An error below this share of the flow's scale is round-off. */
const roundOff = 1e-11
/** A floor up to this share of the smallest error moves the last order by 0.1 at most. */
export const negligible = 0.1
/** Errors that fall more slowly than this have stalled. */
const leastOrder = 0.2

/** The size of a field's terms in the equations. A fluid at rest takes its speed from the pressure. */
function scaleOf(name: FieldName, { task, velocity, pressure, scalars }: Solution): number {
  if (!isOfFluid(name)) return normOf(scalars[name], "max")
  const { viscosity, length } = makeProblem(task.flow)
  const speed = normOf(velocity, "max")
  const head = normOf(pressure, "max")
  if (name === "pressure") return head + speed * (speed + viscosity / length)
  return speed + (head === 0 ? 0 : Math.min(Math.sqrt(head), (head * length) / viscosity))
}

/** The norm of the difference between two solutions, at the points of the first. */
function differenceOf(name: FieldName, norm: "rms" | "max", coarse: Solution, fine: Solution): number {
  const { domain } = fine.task.flow
  if (domain === coarse.task.flow.domain)
    return normOf(combine([1, -1], [fieldOf(coarse, name), fieldOf(fine, name)]), norm)
  const reference = interpolated(fieldOf(fine, name), domain.dimension, (point) => contains(domain, point))
  return normOf(fieldOf(coarse, name), norm, reference)
}

/** Richardson's estimate of the field that a series on one grid tends to; its finest, if it tends to none. */
function limitOf(copies: readonly Copy[], differences: readonly number[]): Copy {
  const ratio = differences.at(-2)! / differences.at(-1)!
  const share = ratio > 2 ** leastOrder ? 1 / (ratio - 1) : 0
  return combine([-share, 1 + share], copies.slice(-2))
}

/** The orders of some errors. Those that are round-off are given as 0. */
function fit(errors: readonly number[], sizes: readonly number[]) {
  const levels = errors.map((error, k) => ({ size: sizes[k], error }))
  const orders = errors.slice(1).map((error, k) => {
    return Math.min(error, errors[k]) === 0 ? null : Math.log(errors[k] / error) / Math.log(sizes[k] / sizes[k + 1])
  })
  const finest = levels.filter(({ error }) => error !== 0).slice(-3)
  if (finest.length < 3) {
    return { orders, order: null, verdict: errors.at(-1) === 0 ? "round-off" : "too-few-levels" } as const
  }
  const { order } = fitOrder(finest)
  const settled = order > leastOrder && judgeOrder(finest, order).status === "passed"
  return { orders, order, verdict: settled ? "asymptotic" : "not-asymptotic" } as const
}

/**
 * How a field converges. The errors against an exact solution give the order only if their floor is negligible.
 * Otherwise the differences between levels do, in which the floor cancels. A reference scheme goes before both.
 */
export function assess(name: FieldName, series: Series, options: ConvergenceOptions): FieldConvergence {
  const { solutions, sizes, probe, references } = series
  const { norm = "rms", relative, expectedOrder } = options
  const finest = solutions.at(-1)!
  const { flow, ...problem } = makeProblem(finest.task.flow)
  if (flow.equations === "transport" && isOfFluid(name)) {
    const errors = sizes.map(() => 0)
    return { against: "exact", errors, ...fit(errors, sizes) }
  }
  const exact = isOfFluid(name) ? problem.exact?.[name] : problem.scalars.find((it) => it.name === name)!.exact
  const copies = solutions.map((solution) => fieldOf(solution, name))
  const noise = roundOff * scaleOf(name, finest)
  const exactAt = ({ time }: Solution) => exact && dataAt(exact, time)
  const exactErrors = exact && solutions.map((solution) => normOf(fieldOf(solution, name), norm, exactAt(solution)))
  const differences = () => solutions.slice(1).map((fine, k) => differenceOf(name, norm, solutions[k], fine))

  function floorOf(): number | undefined {
    // If the order in time is 1 or more, halving the step removes at least half of its error.
    if (probe) return 2 * differenceOf(name, norm, solutions[probe.level], probe.solution)
    if (exact && options.in === "time") return normOf(limitOf(copies, differences()), norm, exactAt(finest))
    return undefined
  }

  /** What turns a norm on a level into the figure to report. A solution that is zero has no relative error. */
  function unitOf(solution: Solution): number {
    const zero = combine([0], [fieldOf(solution, name)])
    const size = !relative ? 0 : exact ? normOf(zero, norm, exactAt(solution)) : normOf(fieldOf(finest, name), norm)
    if (size > noise) return 1 / size
    return name === "pressure" ? flow.density : 1
  }

  const floor = references ? undefined : floorOf()
  const trusted = exactErrors && (floor ?? 0) <= Math.max(noise, negligible * exactErrors.at(-1)!)
  const units = solutions.map(unitOf)
  const distances = references?.map((other, k) => differenceOf(name, norm, solutions[k], other))
  const measured = distances ?? (trusted ? exactErrors : differences())
  const errors = measured.map((error, k) => error * units[k])
  const cleaned = errors.map((error, k) => (measured[k] <= noise ? 0 : error))
  return {
    against: references ? "reference" : trusted ? "exact" : "self",
    errors,
    constants: expectedOrder === undefined ? undefined : errors.map((error, k) => error / sizes[k] ** expectedOrder),
    ...fit(cleaned, sizes),
    exactErrors: exactErrors?.map((error, k) => error * units[k]),
    floor: floor === undefined ? undefined : floor * units.at(-1)!,
  }
}
