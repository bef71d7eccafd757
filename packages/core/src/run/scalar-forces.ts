// The right sides that depend on scalars: buoyancy and reactions. Each is a field, so that any form can test it.

import type { Vector } from "@leray/kernels"
import type { Sampler } from "../flow/data.ts"
import type { ScalarProblem } from "../flow/scalar-problem.ts"
import type { TermContext } from "../plugin/context.ts"
import type { Layout } from "../space/layout.ts"
import type { PointLaw } from "../space/scalar-layout.ts"
import type { History } from "./state.ts"

/** A force or a source as a field, at a time of the current substep. The next call reuses the vector. */
export interface FieldForce {
  (time: number): Vector
  /** out += scale × that field, which then need not be stored. */
  readonly addTo?: ((time: number, scale: number, out: Vector) => void) | undefined
}

/** The history of a scalar, which is what a run reports. */
export function scalarHistory({ space, state }: TermContext, { name }: ScalarProblem, depth = 1): History {
  return state.history(`scalar ${name}`, space.scalars![name], depth)
}

/** A scalar at any time: extrapolated to the formula's order or, inside a loop, interpolated to the last iterate. */
function valueOf(context: TermContext, scalar: ScalarProblem): FieldForce {
  const { formula } = context.clock
  const levels = formula.explicitForce ? formula.extrapolationLevels : Math.max(formula.order, 1)
  const history = scalarHistory(context, scalar, levels)
  const value = context.state.scratch("estimate", history.layout)
  return (time) => {
    if (!formula.steady && time === history.timeOf(1)) return history.past(1)
    if (history.published && !formula.steady) {
      const share = (time - history.timeOf(1)) / (history.timeOf(0) - history.timeOf(1))
      history.combine([share, 1 - share], value())
    } else history.estimate(time, levels, value())
    return value()
  }
}

/** Data that is a function of a scalar's value, for a layout that has no faster way. */
function through({ problem }: TermContext, layout: Layout, field: Vector, laws: readonly PointLaw[]): Sampler {
  const values = new Float64Array(laws.length)
  function at(x: number, y: number, z: number): Float64Array {
    const [value] = layout.reader.at(field, [x, y, z].slice(0, problem.domain.dimension))
    laws.forEach((law, c) => (values[c] = law(value, x, y, z)))
    return values
  }
  return { name: layout.name, components: laws.length, usesTime: false, at }
}

/** Plans the Boussinesq force Σ buoyancy × (T − reference), a field of the velocity; or nothing if there is none. */
export function makeBuoyancy(context: TermContext): FieldForce | undefined {
  const { problem, space, state, vectors } = context
  const buoyant = problem.scalars.filter((scalar) => scalar.buoyancy)
  if (buoyant.length === 0) return undefined
  const force = state.scratch("buoyancy", space.velocity)
  const part = state.scratch("one scalar's buoyancy", space.velocity)
  const adders = buoyant.map((scalar) => {
    const { buoyancy, reference } = scalar
    const layout = space.scalars![scalar.name]
    const valueAt = valueOf(context, scalar)
    const laws = buoyancy!.map((component) => (value: number) => component * (value - reference))
    return (time: number, scale: number, out: Vector): void => {
      const direction = buoyancy!.map((component) => scale * component)
      if (layout.addAlong) return layout.addAlong(direction, valueAt(time), reference, out)
      space.velocity.interpolate(through(context, layout, valueAt(time), laws), time, part())
      vectors.add(out, scale, part())
    }
  })
  const addTo: FieldForce["addTo"] = (time, scale, out) => adders.forEach((add) => add(time, scale, out))
  function fieldAt(time: number): Vector {
    addTo!(time, 1, force().fill(0))
    return force()
  }
  return Object.assign(fieldAt, { addTo })
}

/** Plans the reaction of a scalar, a field of its own layout; or nothing if it has none. */
export function makeReaction(context: TermContext, scalar: ScalarProblem): FieldForce | undefined {
  const { reaction } = scalar
  if (!reaction) return undefined
  const layout = context.space.scalars![scalar.name]
  const valueAt = valueOf(context, scalar)
  const rate = context.state.scratch("reaction", layout)
  return (time) => {
    const law: PointLaw = (value, x, y, z) => reaction.at(value, x, y, z, time)
    if (layout.map) layout.map(valueAt(time), law, rate())
    else layout.interpolate(through(context, layout, valueAt(time), [law]), time, rate())
    return rate()
  }
}
