// Incremental projection that keeps the pressure's gradient, and no pressure.

import { Input, Plugin, type Action, type Source, type StageContext } from "@leray/core"
import { Ports } from "./ports.ts"
import { recoverPressureFromPredictor } from "./predictor-pressure.ts"
import { makeAddSolved, packageName, rotationalViscosity } from "./shared/operators.ts"
import { projectInitialVelocity } from "./start.ts"
import type { UpdateOptions } from "./update.ts"

const source = "Bejanov, Guermond and Minev 2005, Int. J. Numer. Meth. Fluids"

function buildPredictor({ clock, momentum, ports, space, state, vectors }: StageContext): Action {
  const velocity = state.history("velocity", space.velocity, 1)
  const pressure = state.history("pressure", space.pressure, 1)
  const gradient = state.history("pressure gradient", space.velocity, 1)
  const known = state.scratch("predictor's gradient", space.velocity)
  const tentative = state.scratch("predicted", space.velocity)
  const data = state.scratch("given", space.pressure)
  const equation = momentum.on(velocity)
  const subtractGradient: Source = (scale, load) => vectors.add(load, -scale, known())
  ports.provide(Ports.prediction, { field: velocity, pressure: undefined })
  ports.provide(Ports.gradient, { field: gradient, known, tentative })

  /** G only ever changes by gradients, so it has to start as one. */
  function start(): void {
    space.gradient.set(pressure.past(1), 1, gradient.next)
    gradient.restart(clock.start)
  }

  function addGivenPressure(time: number, scale: number): void {
    space.pressure.constrain(data().fill(0), time)
    space.gradient.add(data(), scale, known())
  }

  return () => {
    if (gradient.count === 0) start()
    gradient.estimate(clock.time, 1, known())
    if (space.pressure.hasBoundaryData && !gradient.published) {
      addGivenPressure(gradient.timeOf(1), -1)
      addGivenPressure(clock.time, 1)
    }
    // Whatever holds the fixed entries in place is no force on the fluid.
    space.velocity.constrainToZero(known())
    equation.advance(subtractGradient)
    tentative().set(velocity.next)
  }
}

/** Advances the momentum equation with a stored pressure gradient G. The pressure at t = 0 gives the first one. */
export function predictWithGradient() {
  const recover = recoverPressureFromPredictor()
  return Plugin.stage({
    id: "Stage.predictWithGradient",
    package: packageName,
    summary: "Advances the momentum equation to a tentative velocity ũ, with a stored pressure gradient.",
    equations: ["∂ũ/∂t + N − νΔũ + Gⁿ = f,  with the boundary data of tⁿ⁺¹"],
    source: `${source}, (4)`,
    provides: ["prediction", "gradient-prediction"],
    requires: {
      multiplier:
        "Stage.predictWithGradient() is for a space whose pressure is output only, such as Fem.p1CrouzeixRaviart(). On this space use Stage.predictVelocity().",
      "gradient-update":
        "Stage.predictWithGradient() uses a gradient that no stage updates. Add Stage.updateGradient().",
    },
    defaults: [
      { phase: "initial", stages: [projectInitialVelocity(), recover] },
      { phase: "output", stages: [recover] },
    ],
    build: buildPredictor,
  })
}

function buildUpdate(context: StageContext, rotational: boolean): Action {
  const { clock, ports, space, state, vectors } = context
  const { field, known, tentative } = ports.find(Ports.gradient)!
  const multiplier = space.multiplier!
  const velocity = state.history("velocity", space.velocity, 1)
  const removed = state.scratch("removed", space.velocity)
  const tested = state.scratch("source", multiplier.layout)
  const divergence = state.scratch("divergence", multiplier.layout)
  const addSolved = rotational ? makeAddSolved(context, multiplier.layout) : undefined
  return () => {
    vectors.blend(removed(), 1, tentative(), -1, velocity.next)
    field.next.set(known())
    space.velocity.mass.add(removed(), clock.weights.derivative[0], field.next)
    if (addSolved) {
      multiplier.divergence.set(tentative(), 1, tested())
      addSolved(tested(), 1, divergence().fill(0))
      multiplier.gradient.add(divergence(), -rotationalViscosity(context), field.next)
    }
    field.publish(clock.time)
  }
}

/** Adds what the projection took from ũ to the stored gradient. It needs no multiplier, so any projector will do. */
export function updateGradient(options: UpdateOptions = {}) {
  Input.checkOptions("Stage.updateGradient", { rotational: Input.optional(Input.flag) }, options)
  const { rotational = false } = options
  return Plugin.stage({
    id: "Stage.updateGradient",
    options,
    package: packageName,
    summary: `Updates the stored pressure gradient${rotational ? ", in rotational form" : ""}.`,
    equations: [`Gⁿ⁺¹ = Gⁿ + (ũ − uⁿ⁺¹)/τ${rotational ? " − ν∇(∇·ũ)" : ""}`],
    source: `${source}, ${rotational ? "(24)" : "(6)"}`,
    provides: ["gradient-update"],
    after: {
      "gradient-prediction":
        "Stage.updateGradient() has no gradient to update. Put Stage.predictWithGradient() before it.",
      correction: "Stage.updateGradient() comes before the projection. Put Stage.project() before it.",
    },
    build: (context) => buildUpdate(context, rotational),
  })
}
