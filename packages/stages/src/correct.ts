import { Plugin } from "@leray/core"
import { Ports } from "./ports.ts"
import { solenoidal } from "./shared/identity.ts"
import { makeAddProjected, packageName } from "./shared/operators.ts"

/** Subtracts the increment's gradient from ũ. Where gradients are not velocities, the result is its L² projection. */
export function correctVelocity() {
  return Plugin.stage({
    id: "Stage.correctVelocity",
    package: packageName,
    summary: "Corrects the tentative velocity.",
    equations: ["uⁿ⁺¹ = ũ − τ∇φ"],
    provides: ["correction"],
    after: {
      increment:
        "Stage.correctVelocity() comes before any pressure solve, so it has nothing to correct with. Put Stage.solvePressureIncrement() before it.",
    },
    build(context) {
      const { clock, ports, space, state } = context
      const tentative = ports.find(Ports.prediction)!.field
      const { field: increment, exact: isAlgebraic } = ports.find(Ports.increment)!
      const velocity = state.history("velocity", space.velocity, 1)
      const addGradient = makeAddProjected(context, space.gradient)

      function correct(): void {
        if (tentative !== velocity) velocity.next.set(tentative.next)
        addGradient(increment.next, -1 / clock.weights.derivative[0], velocity.next)
        space.velocity.constrain(velocity.next, clock.end)
        velocity.publish(clock.end)
      }

      const exact = (isAlgebraic || space.exactProjection) && context.continuity.length === 0
      return Object.assign(correct, { identities: exact ? [solenoidal(context, () => velocity.next)] : [] })
    },
  })
}
