// Block Gauss–Seidel on the system of `Stage.solveCoupled` (Codina and Folch 2004, eqs. 36–38):
//
//     A(uⁱ) uⁱ⁺¹ = f − (G + E) pⁱ,      (τK + C)(pⁱ⁺¹ − pⁱ) = g − (D + B) uⁱ⁺¹ − C pⁱ.
//
// τK stands for the Schur complement. It acts on the change alone, so the limit is the coupled solution.

import { CompositionError, Input, Plugin, sentences } from "@leray/core"
import type { Action, Clock, Source, StageContext, Vector } from "@leray/core"
import { continuityCoupling } from "./shared/coupling.ts"
import { loadsCancel } from "./shared/identity.ts"
import { addContinuity, carryContinuity, packageName } from "./shared/operators.ts"
import { defaultStart } from "./start.ts"
import { infSup } from "./update.ts"

/** The options of `Stage.iteratePressure`. */
export interface IteratePressureOptions {
  /** A factor on the Laplacian, which does not change the limit. The default is 1; below ½ the loop may diverge. */
  readonly damping?: number | undefined
}

const source = "Codina and Folch 2004, Int. J. Numer. Meth. Fluids 44, 483–503"

/** The time of the new pressure, and its share in the momentum equation. An averaged formula leaves the rest to pⁿ. */
const pressureTime = (clock: Clock): number => (clock.formula.averaged ? clock.end : clock.time)
const pressureShare = (clock: Clock): number => (clock.formula.averaged ? clock.weights.implicit[0] : 1)

function buildVelocity({ clock, coupling, momentum, space, state, vectors }: StageContext): Action {
  const equation = momentum.on(state.history("velocity", space.velocity, 1))
  const pressure = state.history("pressure", space.pressure, 1)
  const change = state.scratch("pressure's change", space.pressure)
  const gradients = [{ form: space.gradient, weight: 1 }, ...coupling.filter(({ form }) => form.row === space.velocity)]

  // The balance has already taken the stabilizers' terms at the newest pressure.
  const addPressure: Source = (scale, load) => {
    space.gradient.add(pressure.next, -scale, load)
    const rest = 1 - pressureShare(clock)
    if (rest === 0) return
    vectors.blend(change(), rest, pressure.next, -rest, pressure.past(1))
    for (const { form, weight } of gradients) form.add(change(), scale * weight, load)
  }

  return () => {
    if (!pressure.published) {
      pressure.estimate(pressureTime(clock), 1, pressure.next)
      space.pressure.constrain(pressure.next, pressureTime(clock))
      pressure.publish(pressureTime(clock))
    }
    equation.advance(addPressure)
  }
}

function buildPressure(context: StageContext, damping: number): Action {
  const { clock, continuity, space, state, vectors } = context
  if (damping === 0 && continuity.length === 0) {
    const cause = "Stage.iteratePressure({ damping: 0 }) has no equation for the pressure without a stabilizer."
    throw new CompositionError({ message: `${cause} Leave damping out.` })
  }
  const layout = space.pressure
  const velocity = state.history("velocity", space.velocity, 1)
  const pressure = state.history("pressure", layout, 1)
  const laplacian = space.toolkit.diffusion(layout)
  const system = context.system("poisson", layout, [laplacian, ...continuity.map((term) => term.form)])
  const coupled = continuityCoupling(context, velocity)
  const carrier = state.scratch("continuity's carrier", space.velocity)
  const change = state.scratch("pressure's change", layout)
  const load = state.scratch("load", layout)
  const rate = (): number => clock.weights.derivative[0] / pressureShare(clock)

  const residual: readonly Source[] = [
    (scale, out) => space.divergence.add(velocity.next, scale, out),
    (scale, out) => addContinuity(context, pressure.next, scale, out),
    (scale, out) => coupled?.addNew(scale, out),
    (scale, out) => coupled && vectors.add(out, -scale, coupled.known()),
  ]

  // The equation is divided by τ, so that without a stabilizer one factor serves every step size.
  function solve(): void {
    if (continuity.length > 0) {
      velocity.combine(clock.weights.implicit, carrier())
      carryContinuity(context, carrier())
    }
    coupled?.update()
    load().fill(0)
    for (const add of residual) add(-rate(), load())
    system.solveHomogeneous([damping, ...continuity.map((term) => rate() * term.weight)], load(), change())
    vectors.add(pressure.next, 1, change())
    layout.constrain(pressure.next, pressureTime(clock))
  }

  const identity = loadsCancel(context, "D uⁱ⁺¹ + B uⁱ⁺¹ + C pⁱ⁺¹ + τK (pⁱ⁺¹ − pⁱ) = g", layout, [
    ...residual.map((add) => (out: Vector) => add(1, out)),
    (out) => laplacian.add(change(), damping / rate(), out),
  ])
  return Object.assign(solve, { identities: [identity] })
}

/**
 * Solves the momentum equation for the newest pressure: the last step's at first, and then the last pass's. With
 * `Stage.iteratePressure` in a loop it is a predictor–corrector scheme, whose limit is that of `Stage.solveCoupled`.
 */
export function iterateVelocity() {
  return Plugin.stage({
    id: "Stage.iterateVelocity",
    package: packageName,
    summary: "Solves the momentum equation for the newest pressure.",
    equations: ["∂uⁱ⁺¹/∂t + N(uⁱ, uⁱ⁺¹) − νΔuⁱ⁺¹ + ∇pⁱ = f"],
    source,
    provides: ["velocity-iterate", "averaged-pressure"],
    requires: {
      "pressure-iterate":
        "Stage.iterateVelocity() uses a pressure that no stage updates. Add Stage.iteratePressure() after it.",
    },
    defaults: defaultStart(),
    build: buildVelocity,
  })
}

/**
 * Changes the pressure by a Poisson solve for the residual of continuity, with all that stabilizers add to it. No
 * correction of the velocity follows: the next pass does that.
 */
export function iteratePressure(options: IteratePressureOptions = {}) {
  Input.checkOptions("Stage.iteratePressure", { damping: Input.optional(Input.nonNegative) }, options)
  return Plugin.stage({
    id: "Stage.iteratePressure",
    options,
    package: packageName,
    summary: "Changes the pressure by a Poisson solve for the residual of continuity.",
    equations: ["∇·uⁱ⁺¹ − τΔ(pⁱ⁺¹ − pⁱ) = 0,  plus the stabilizer's terms at uⁱ⁺¹ and pⁱ⁺¹"],
    source,
    provides: ["pressure", "pressure-iterate", "stabilizer-coupling"],
    safeWith: infSup,
    after: {
      "velocity-iterate": sentences(
        "Stage.iteratePressure() has no velocity to work on yet.",
        "Put Stage.iterateVelocity() before it.",
      ),
    },
    build: (context) => buildPressure(context, options.damping ?? 1),
  })
}
