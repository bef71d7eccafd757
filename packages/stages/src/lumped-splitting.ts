// Incremental viscosity splitting with a lumped mass, solved by one fixed-point iteration over both of its halves.

import { Input, Plugin, restSpeed, SolverError, type Action, type StageContext, type Vector } from "@leray/core"
import { continuityHolds } from "./shared/identity.ts"
import { makeLumped, needsLumping, viscousTerms } from "./shared/lumped.ts"
import { carryContinuity, packageName } from "./shared/operators.ts"
import { defaultStart } from "./start.ts"
import { infSup } from "./update.ts"

/** The options of `Stage.iterateViscositySplit`. */
export interface LumpedSplittingOptions {
  /** The relative change of ũ, u and p at which the iteration ends. The default is 1e-10. */
  readonly tolerance?: number | undefined
  /** More passes than this are an error. The default is 500. */
  readonly mostPasses?: number | undefined
}

function build(context: StageContext, tolerance: number, mostPasses: number): Action {
  const { clock, momentum, problem, space, state, vectors } = context
  const layout = space.velocity
  const velocity = state.history("velocity", layout, 1)
  const pressure = state.history("pressure", space.pressure, 1)
  const equation = momentum.implicitSystem(velocity)
  const viscous = viscousTerms(context).filter((term) => term.treatment === "implicit")
  const lumped = makeLumped(context)
  const [known, load, past, tentative, oldTentative, oldVelocity] = [
    "known",
    "load",
    "past",
    "ũ",
    "old ũ",
    "old u",
  ].map((name) => state.scratch(`splitting's ${name}`, layout))
  const [lagged, oldPressure] = ["lagged", "old"].map((name) => state.scratch(`splitting's ${name}`, space.pressure))

  /** known = f − G pⁿ, and past = uⁿ with the new boundary data. */
  function start(): void {
    const { derivative } = clock.weights
    equation.load(known())
    velocity.combine(derivative.with(0, 0), past())
    layout.mass.add(past(), 1, known())
    vectors.scale(past(), -1 / derivative[0], past())
    layout.constrain(past(), clock.end)
    lagged().set(pressure.past(1))
    space.pressure.constrain(lagged(), clock.time)
    space.gradient.add(lagged(), -1, known())
    tentative().set(past())
    velocity.next.set(past())
    pressure.next.set(lagged())
    carryContinuity(context, velocity.next)
  }

  function pass(): void {
    const weights = equation.weights()
    oldTentative().set(tentative())
    oldVelocity().set(velocity.next)
    oldPressure().set(pressure.next)
    load().set(known())
    equation.forms.forEach((form, k) => k > 0 && form.add(tentative(), -weights[k], load()))
    tentative().set(past())
    lumped.add(load(), 1 / weights[0], tentative())

    vectors.add(velocity.next, -1, oldTentative())
    load().fill(0)
    for (const term of viscous) term.form.add(velocity.next, -clock.weights.implicit[0] * term.weight, load())
    velocity.next.set(tentative())
    lumped.add(load(), 1 / weights[0], velocity.next)
    pressure.next.set(lagged())
    lumped.project(weights[0], velocity.next, pressure.next)
  }

  /** The relative Euclidean change, or 0 if no entry has changed by more than round-off. It overwrites `old`. */
  function change(old: Vector, field: Vector, roundOff: number): number {
    vectors.add(old, -1, field)
    return vectors.maxAbs(old) <= roundOff ? 0 : Math.sqrt(vectors.dot(old, old) / vectors.dot(field, field))
  }

  function largestChange(): number {
    const speed = restSpeed(context, { pressure: vectors.maxAbs(pressure.next), over: "step" })
    // A flow without pressure has one of round-off size, which is that of the speed over the step.
    const stress = (64 * Number.EPSILON * vectors.maxAbs(velocity.next) * problem.length) / clock.size
    return Math.max(
      change(oldTentative(), tentative(), speed),
      change(oldVelocity(), velocity.next, speed),
      change(oldPressure(), pressure.next, stress),
    )
  }

  function iterate(): void {
    const residuals: number[] = []
    start()
    do {
      pass()
      residuals.push(largestChange())
    } while (residuals.at(-1)! > tolerance && residuals.length < mostPasses)
    if (!(residuals.at(-1)! <= tolerance)) {
      const safe = lumped.largestStep(space.speeds(velocity.past(1))).toPrecision(3)
      const message =
        `The lumped iteration has not converged in ${residuals.length} passes. It needs a step below the explicit ` +
        `viscous limit: take dt ≤ ${safe}, or the scheme viscosity-split-incremental.`
      throw new SolverError({ message, residuals })
    }
    velocity.publish(clock.end)
    pressure.publish(clock.time)
  }

  return Object.assign(iterate, { identities: [continuityHolds(context)], largestStep: lumped.largestStep })
}

/** A whole step of incremental viscosity splitting that factors only the algebraic Poisson operator. */
export function iterateViscositySplit(options: LumpedSplittingOptions = {}) {
  const fields = { tolerance: Input.optional(Input.positive), mostPasses: Input.optional(Input.count) }
  Input.checkOptions("Stage.iterateViscositySplit", fields, options)
  return Plugin.stage({
    id: "Stage.iterateViscositySplit",
    options,
    package: packageName,
    summary: "Iterates the predictor and the viscous correction together, with the lumped mass.",
    equations: [
      "M_L (ũᵢ₊₁ − uⁿ)/δt = f − K ũᵢ − A(uⁿ) ũᵢ − G pⁿ",
      "M_L (uᵢ₊₁ − ũᵢ₊₁)/δt + G (pᵢ₊₁ − pⁿ) = −K (uᵢ − ũᵢ),  D uᵢ₊₁ = 0",
    ],
    source: "Blasco, Codina and Huerta 1998, Int. J. Numer. Meth. Fluids 28, 1391–1419, (22)–(25)",
    provides: ["pressure", "pressure-update"],
    requires: needsLumping,
    safeWith: infSup,
    defaults: defaultStart(),
    build: (context) => build(context, options.tolerance ?? 1e-10, options.mostPasses ?? 500),
  })
}
