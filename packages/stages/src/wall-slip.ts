import { Plugin, sentences, type StageContext, type Vector } from "@leray/core"
import { Ports } from "./ports.ts"
import { makeAddProjected, packageName } from "./shared/operators.ts"

/** Hands the next predictor the wall shift `scale ∇potential`, and gives the function that computes it. */
export function provideWallShift(context: StageContext): (potential: Vector, scale: number) => void {
  const { ports, space, state } = context
  const addGradient = makeAddProjected(context, space.gradient)
  const shift = state.scratch("wall shift", space.velocity)
  ports.provide(Ports.wallShift, shift)
  return (potential, scale) => {
    addGradient(potential, scale, shift().fill(0))
    space.velocity.constrainToZero(shift())
  }
}

/**
 * Gives a predictor without pressure the wall slip that the correction is about to take away again, so that the
 * corrected velocity meets its tangential data to second order.
 */
export function anticipateWallSlip() {
  return Plugin.stage({
    id: "Stage.anticipateWallSlip",
    package: packageName,
    summary: "Sets the predictor's wall values ahead of the correction.",
    equations: ["ũ = g + τ∇φⁿ along the sides where u = g is given"],
    source: "Kim and Moin 1985, J. Comput. Phys. 59, 308–323",
    requires: {
      "wall-shift": sentences(
        "Stage.anticipateWallSlip() needs wall values of a pressure gradient, which this space does not have.",
        "Use Mac.grid(), or a scheme with a lagged pressure such as Schemes.vanKan.",
      ),
      "non-incremental":
        'Stage.anticipateWallSlip() is for a predictor without pressure. Use Stage.predictVelocity({ pressure: "none" }), or leave it out.',
    },
    build(context) {
      const { clock, space, state } = context
      const increment = state.history("increment", space.pressure, 1)
      const pressure = state.history("pressure", space.pressure, 1)
      const setShift = provideWallShift(context)
      // At the start there is no increment yet; it stands for the whole pressure, so p⁰ serves.
      return () => setShift((increment.count > 0 ? increment : pressure).past(1), 1 / clock.weights.derivative[0])
    },
  })
}
