// The step of Fröhlich and Schneider 1997, §7: adapt the set of coefficients, then solve on it.

import { CompositionError, Input, Plugin } from "@leray/core"
import type { Action, CarriedScalar, Collocation, History, StageContext, Survey, Vector } from "@leray/core"
import { packageName } from "./shared/operators.ts"

/** The options of `Stage.adaptBasis`. */
export interface AdaptOptions {
  /**
   * A source or a reaction that reads `t` may act where nothing is active, so it is sampled on the whole grid once in
   * this many steps. The default is 10. One that does not read `t` is sampled so in the first step only.
   */
  readonly surveyEvery?: number | undefined
}

const source = "Fröhlich and Schneider 1997, J. Comput. Phys. 130, 174–190"

const pastOf = (field: History): Vector[] => Array.from({ length: field.count }, (_, k) => field.past(k + 1))

function basisOf({ space, state }: StageContext, { field }: CarriedScalar) {
  const basis = space.toolkit.adaptive!(field.layout)
  return { basis, set: state.values(`${field.name} set`, basis.setLength) }
}

function forEachScalar(context: StageContext, build: (scalar: CarriedScalar) => () => void): Action {
  const actions = context.scalars.map(build)
  return () => actions.forEach((action) => action())
}

/** Chooses the active set of each scalar: its significant coefficients, and those to which it can move in a step. */
export function adaptBasis(options: AdaptOptions = {}) {
  Input.checkOptions("Stage.adaptBasis", { surveyEvery: Input.optional(Input.count) }, options)
  const { surveyEvery = 10 } = options

  function build(context: StageContext, scalar: CarriedScalar): () => void {
    const { clock } = context
    const { field, problem } = scalar
    const { basis, set } = basisOf(context, scalar)
    const { source, reaction } = problem
    const right: Survey["right"] = (value, x, y, z) =>
      (source?.at(x, y, z, clock.time)[0] ?? 0) + (reaction?.at(value, x, y, z, clock.time) ?? 0)
    // Data shows that it reads the time only once it is sampled, which a resumed run has not done yet.
    const readsTime = context.state.values(`${field.name} data reads the time`, 1)
    return () => {
      readsTime[0] ||= Number(Boolean(source?.usesTime || reaction?.usesTime))
      const varies = readsTime[0] === 1
      const isDue = clock.steps === 0 ? source || reaction : varies && clock.steps % surveyEvery === 0
      const operator = { mass: clock.weights.derivative[0], diffusion: problem.diffusivity }
      basis.adapt(set, [...pastOf(field), field.next], isDue ? { right, operator } : undefined)
    }
  }

  return Plugin.stage({
    id: "Stage.adaptBasis",
    options,
    package: packageName,
    summary: "Keeps the significant coefficients of each scalar, and adds their neighbours in position and scale.",
    equations: ["Λⁿ⁺¹ = { λ : |dⁿ_λ| > ε } and their neighbours"],
    source,
    provides: ["active-set"],
    requires: { "adaptive-basis": "Stage.adaptBasis() needs an adaptive space, such as Wavelet.periodic()." },
    build: (context) => forEachScalar(context, (scalar) => build(context, scalar)),
  })
}

function checkFits({ clock: { formula } }: StageContext, { balance, problem }: CarriedScalar): void {
  const { implicit, position } = formula.weights(Array<number>(formula.levels).fill(1), 0)
  if (formula.steady || formula.explicitForce || position !== 1 || implicit.some((w, k) => w !== Number(k === 0))) {
    const message =
      "Stage.collocateScalars() takes diffusion at the new level alone. Use Time.bdf(2) or another Time.bdf."
    throw new CompositionError({ message })
  }
  if (balance.terms.length === 0) return
  const message = `Stage.collocateScalars() cannot apply further terms to ${problem.name}. Take out the part that adds them.`
  throw new CompositionError({ message })
}

/** right += source + reaction(T*) − u·∇T*, where T* is extrapolated to the new level. */
function addRates(
  { clock, problem: flow }: StageContext,
  scalar: CarriedScalar,
  points: Collocation,
  right: Float64Array,
) {
  const { source, reaction } = scalar.problem
  const { advection } = flow
  const [xs, ys, zs] = points.coordinates
  const values = points.scratch(1)
  const gradient = advection && points.coordinates.map((_, axis) => points.scratch(2 + axis))
  const past = pastOf(scalar.field).slice(0, clock.weights.extrapolation.length - 1)
  if (reaction || advection) points.evaluate(clock.weights.extrapolation.slice(1), past, values, gradient)
  for (let i = 0; i < points.count; i++) {
    const y = ys ? ys[i] : 0
    const z = zs ? zs[i] : 0
    if (source) right[i] += source.at(xs[i], y, z, clock.time)[0]
    if (reaction) right[i] += reaction.at(values[i], xs[i], y, z, clock.time)
    if (!advection || !gradient) continue
    const velocity = advection.at(xs[i], y, z, clock.time)
    for (let axis = 0; axis < gradient.length; axis++) right[i] -= velocity[axis] * gradient[axis][i]
  }
}

/** Advances each scalar on its active set, from a right side that is evaluated only at the points of that set. */
export function collocateScalars() {
  function build(context: StageContext, scalar: CarriedScalar): () => void {
    checkFits(context, scalar)
    const { clock, state } = context
    const { field, problem } = scalar
    const { basis, set } = basisOf(context, scalar)
    state.history(field.name, field.layout, Math.max(clock.formula.levels, clock.formula.extrapolationLevels))
    return () => {
      const [mass, ...older] = clock.weights.derivative
      const points = basis.collocate(set, { gradient: context.problem.advection !== undefined })
      const right = points.scratch(0)
      const weights = older.map((weight) => -weight)
      points.evaluate(weights, pastOf(field).slice(0, older.length), right)
      addRates(context, scalar, points, right)
      points.solve({ mass, diffusion: problem.diffusivity }, right, field.next)
      field.publish(clock.end)
    }
  }

  return Plugin.stage({
    id: "Stage.collocateScalars",
    package: packageName,
    summary: "Rebuilds the past levels at the points of the active set, evaluates the right side there, and solves.",
    equations: ["∂T/∂t − κΔTⁿ⁺¹ = s + r(T*) − u·∇T*,  with T* extrapolated to tⁿ⁺¹"],
    source,
    provides: ["scalar-advance"],
    after: { "active-set": "Stage.collocateScalars() needs its active set. Put Stage.adaptBasis() before it." },
    refuses: (flow) =>
      flow.equations === "transport"
        ? undefined
        : 'Stage.collocateScalars() carries scalars by a given velocity only. Set equations: "transport".',
    build: (context) => forEachScalar(context, (scalar) => build(context, scalar)),
  })
}
