// The checker of time formulas. It applies them to du/dt + a u + E u = f, where u has two components, a is the
// implicit rate and E an explicit decay and rotation.

import type { TimeFormula } from "@leray/core"
import type { Check } from "../check.ts"
import { judgeOrder } from "../order.ts"
import { atMost, skipped, type Finding } from "../result.ts"

type Pair = readonly [number, number]

interface Model {
  readonly implicit: number
  readonly decay: number
  readonly rotation: number
  /** The solution that the force makes. Without it there is no force. */
  readonly exact?: { value(time: number): Pair; rate(time: number): Pair }
}

const explicitTerm = ({ decay, rotation }: Model, [x, y]: Pair): Pair => [
  decay * x - rotation * y,
  decay * y + rotation * x,
]

function forceOf(model: Model, time: number, c: number): number {
  if (!model.exact) return 0
  const u = model.exact.value(time)
  return model.exact.rate(time)[c] + model.implicit * u[c] + explicitTerm(model, u)[c]
}

/** Takes steps of these sizes from u = (1, 0), and gives the value after each. */
function integrate(formula: TimeFormula, model: Model, steps: readonly number[]): Pair[] {
  const reach = Math.max(formula.levels, formula.extrapolationLevels)
  const past: { u: Pair; time: number }[] = [{ u: [1, 0], time: 0 }]
  const sizes: number[] = []

  function substep(size: number, index: number): void {
    sizes.unshift(size)
    const { derivative, implicit, extrapolation, position } = formula.weights(sizes.slice(0, reach), index)
    const next = (c: number): number => {
      let load = formula.explicitForce ? 0 : forceOf(model, past[0].time + position * size, c)
      past.forEach(({ u, time }, j) => {
        const rate = (formula.explicitForce ? forceOf(model, time, c) : 0) - explicitTerm(model, u)[c]
        load +=
          (extrapolation[j + 1] ?? 0) * rate -
          ((derivative[j + 1] ?? 0) + model.implicit * (implicit[j + 1] ?? 0)) * u[c]
      })
      return load / (derivative[0] + model.implicit * implicit[0])
    }
    past.unshift({ u: [next(0), next(1)], time: past[0].time + size })
    past.length = Math.min(past.length, reach)
  }

  return steps.map((size, step) => {
    for (const [index, fraction] of (formula.substeps?.(step) ?? [1]).entries()) substep(fraction * size, index)
    return past[0].u
  })
}

const exact: Model["exact"] = {
  value: (t) => [Math.cos(3 * t) + t, Math.sin(2 * t)],
  rate: (t) => [1 - 3 * Math.sin(3 * t), 2 * Math.cos(2 * t)],
}

/** The order of the largest error up to t = 1. With `swing`, the step varies smoothly by that share. */
function orderOf(formula: TimeFormula, model: Omit<Model, "exact">, required: number, swing = 0): Finding {
  const levels = [64, 128, 256, 512].map((count) => {
    const end = (n: number): number => n / count + (swing * Math.sin((2 * Math.PI * n) / count)) / (2 * Math.PI)
    const steps = Array.from({ length: count }, (_, n) => (swing === 0 ? 1 / count : end(n + 1) - end(n)))
    const values = integrate(formula, { ...model, exact }, steps)
    const errors = values.map((u, n) => Math.hypot(...exact!.value(end(n + 1)).map((value, c) => value - u[c])))
    return { size: 1 / count, error: Math.max(...errors) }
  })
  return judgeOrder(levels, required)
}

/** The factor by which a unit step multiplies an unforced solution, in the long run. */
function growthOf(formula: TimeFormula, model: Model): number {
  const count = 200
  const sizes = integrate(formula, model, Array(2 * count).fill(1)).map((u) => Math.hypot(...u))
  // A mode may pass through zero, so each end takes the largest of many steps.
  const [early, late] = [count, 2 * count].map((end) => Math.max(...sizes.slice(end - count / 4, end)))
  return late < 1e-200 ? 0 : (late / early) ** (1 / count)
}

const shares = [0.1, 0.25, 0.5, 0.75, 0.999]
/** What the estimate of a neutral mode's growth may be off by. */
const neutral = 1 + 1e-4

function implicitStability(formula: TimeFormula): Finding {
  const growths = [0.1, 1, 10, 100].map((implicit) => growthOf(formula, { implicit, decay: 0, rotation: 0 }))
  const stiff = integrate(formula, { implicit: 1e8, decay: 0, rotation: 0 }, Array(50).fill(1))
  const stiffGrowth = (Math.abs(stiff[49][0]) / (Math.abs(stiff[1][0]) || 1)) ** (1 / 48)
  return atMost(Math.max(...growths, stiffGrowth), neutral, "the growth per step, for δt λ from 0.1 to 1e8")
}

function explicitStability(formula: TimeFormula): Finding {
  const { decay, oscillation, growth } = formula.stability
  const decays = shares.map((share) => growthOf(formula, { implicit: 0, decay: share * decay, rotation: 0 }))
  // The stated growth is a leading term, so twice as much is allowed.
  const waves = shares.map((share) => {
    const allowed = 1 + (growth ? 2 * growth.constant * (share * oscillation) ** growth.power : 0)
    return growthOf(formula, { implicit: 0, decay: 0, rotation: share * oscillation }) / allowed
  })
  return atMost(
    Math.max(...decays, ...waves),
    neutral,
    "the growth per step inside its stated region, over what it states",
  )
}

function consistency(formula: TimeFormula): Finding {
  const sum = (weights: readonly number[]): number => weights.reduce((total, weight) => total + weight)
  const reach = Math.max(formula.levels, formula.extrapolationLevels)
  const errors = Array.from({ length: reach }, (_, known) => {
    const { derivative, implicit, extrapolation } = formula.weights(Array(known + 1).fill(1), 0)
    return [sum(derivative), sum(implicit) - 1, sum(extrapolation) - 1].map(Math.abs)
  })
  return atMost(
    Math.max(...errors.flat()),
    1e-13,
    "a constant has no derivative, and is averaged and extrapolated exactly",
  )
}

const inTime = (name: string, run: (formula: TimeFormula) => Finding): Check<TimeFormula> => ({
  name,
  run: (formula) => (formula.steady ? skipped("A steady formula has no time.") : run(formula)),
})

/** The checks of a time formula. */
export const integratorChecks: readonly Check<TimeFormula>[] = [
  { name: "consistency", run: consistency },
  inTime("explicit-order", (formula) => orderOf(formula, { implicit: 0, decay: 0, rotation: 2 }, formula.order)),
  // A Runge–Kutta formula takes its implicit terms substep by substep, which is of second order at best.
  inTime("implicit-order", (formula) =>
    orderOf(
      formula,
      { implicit: 3, decay: 0, rotation: 2 },
      formula.explicitForce ? Math.min(2, formula.order) : formula.order,
    ),
  ),
  inTime("variable-step-order", (formula) =>
    formula.constantStep
      ? skipped("The formula declares that it needs a constant step.")
      : orderOf(formula, { implicit: 0, decay: 0, rotation: 2 }, formula.order, 0.6),
  ),
  inTime("implicit-stability", implicitStability),
  inTime("explicit-stability", explicitStability),
]
