import {
  Input,
  Plugin,
  sentences,
  type Action,
  type Projector,
  type Rules,
  type StageContext,
  type StagePlugin,
} from "@leray/core"
import { correctVelocity } from "./correct.ts"
import { solvePressureIncrement } from "./increment.ts"
import { Ports } from "./ports.ts"
import { solenoidal } from "./shared/identity.ts"
import { packageName } from "./shared/operators.ts"
import { multiplierOf, ownProjector } from "./shared/projection.ts"

/** The options of `Stage.project`. */
export interface ProjectOptions<Name extends string = string> {
  /** The name of one of the space's own projectors. The default is its first, or a Poisson solve if it has none. */
  readonly using?: Name | undefined
}

const noProjector = sentences(
  "Stage.project({ using }) names a projector that this space does not have.",
  "Leave the name out, or use a space that has it: Wavelet.divergenceFree() has no-slip and free-slip.",
)
const noPrediction = "Stage.project() has no velocity to work on yet. Put Stage.predictVelocity() before it."

type ProjectRules<Name extends string> = Rules<
  "increment" | "correction" | "projection",
  Name extends string ? readonly [`projector:${Name}`, typeof noProjector] : never,
  never,
  readonly ["prediction", typeof noPrediction]
>

function withProjector(context: StageContext, projector: Projector): Action {
  const { clock, ports, space, state, vectors } = context
  const predicted = ports.find(Ports.prediction)!.field
  const velocity = state.history("velocity", space.velocity, 1)
  const multiplier = multiplierOf(space)
  const increment = state.history("increment", multiplier.layout, 0)
  const tentative = state.scratch("tentative", space.velocity)
  const divergence = state.scratch("source", multiplier.layout)

  function source() {
    multiplier.divergence.set(tentative(), -clock.weights.derivative[0], divergence())
    return divergence()
  }

  function project(): void {
    vectors.scale(tentative(), 1, predicted.next)
    projector.project(tentative(), velocity.next, increment.next)
    if (!projector.slips) space.velocity.constrain(velocity.next, clock.end)
    velocity.publish(clock.end)
    if (projector.withoutPotential) return
    vectors.scale(increment.next, clock.weights.derivative[0], increment.next)
    increment.publish(clock.time)
  }

  ports.provide(Ports.increment, { field: increment, source })
  return Object.assign(project, { identities: [solenoidal(context, () => velocity.next)] })
}

function withPoissonSolve(context: StageContext): Action {
  const [solve, correct] = [solvePressureIncrement(), correctVelocity()].map(
    (stage) => stage.build(context, []) as Action,
  )

  function project(): void {
    solve()
    correct()
  }

  // The identity of the solve is about ũ, which the correction overwrites.
  return Object.assign(project, { identities: correct.identities ?? [] })
}

/**
 * Projects ũ onto the solenoidal velocities, and finds the increment φ that this takes. It uses the space's own
 * projector if there is one, and otherwise is `Stage.solvePressureIncrement()` and `Stage.correctVelocity()`.
 */
export function project<const Name extends string = never>(
  options: ProjectOptions<Name> = {},
): StagePlugin<NoInfer<ProjectRules<Name>>> {
  Input.checkOptions("Stage.project", { using: Input.optional(Input.text) }, options)
  const { using } = options
  const stage: StagePlugin = Plugin.stage({
    id: "Stage.project",
    options,
    package: packageName,
    summary: "Projects the tentative velocity, with the space's own projector or else with a Poisson solve.",
    equations: ["uⁿ⁺¹ = ℙ ũ = ũ − τ∇φ,  ∇·uⁿ⁺¹ = 0"],
    provides: ["increment", "correction", "projection"],
    requires: using === undefined ? {} : { [`projector:${using}`]: noProjector },
    after: { prediction: noPrediction },
    build(context) {
      const projector = ownProjector(context, using)
      return projector ? withProjector(context, projector) : withPoissonSolve(context)
    },
  })
  return stage as StagePlugin<ProjectRules<Name>>
}
