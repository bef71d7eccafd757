import { drivePort, makeProblem } from "@leray/core"
import type { Action, Flow, History, PluginError, PortRegistry, StageContext, StagePlugin } from "@leray/core"
import type { Term } from "@leray/core"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { compose } from "../scheme/parts.ts"
import type { Scheme } from "../scheme/scheme.ts"
import type { OwnedClock } from "./clock.ts"
import { closingAdvance, startScalars } from "./scalars.ts"
import { attempt, build, wire, type Wiring } from "./services.ts"
import { makePorts, type Store } from "./state.ts"
import type { SolverChoice } from "./systems.ts"

/** What `plan` takes besides the flow and the scheme. */
export interface PlanOptions {
  /** About the size of the first step. It sets the scale of time differences at t = 0. */
  readonly expectedStep: number
  /** Whether fused kernels may stand in for the general code. The default is true. */
  readonly fuse?: boolean | undefined
  /** Called each time that a stage has run. */
  readonly afterStage?: ((stage: StagePlugin, action: Action) => void) | undefined
}

/** A scheme, built for a flow and standing at t = 0. Its methods are synchronous, and may throw a `PluginError`. */
export interface Plan extends Omit<StageContext, "ports"> {
  readonly state: Store
  readonly clock: OwnedClock
  /** The solver that each equation has got. */
  readonly solverChoices: readonly SolverChoice[]
  /** Whether no solver iterates, so that no solve can depend on an earlier one. */
  solvesDirectly(): boolean
  /** The reported velocity. Between steps, `past(1)` is the current one. */
  readonly velocity: History
  /** The limits that stages and terms put on the step. */
  readonly stepLimits: readonly NonNullable<Action["largestStep"]>[]
  /** What the initial stages have to say against the results. */
  readonly warnings: readonly string[]
  /** Takes one step. `end` gives its end time exactly, where adding the size would round. */
  step(size: number, end?: number): void
  /** The reported pressure, divided by the density, after the output stages have brought it up to date. */
  pressure(): History
}

type Building<T> = Effect.Effect<T, PluginError, Scope.Scope>

type Hooks = Pick<PlanOptions, "afterStage"> & { onBuilt(action: Action): void }

function buildStage(wiring: Wiring, ports: PortRegistry, options: Hooks, stage: StagePlugin): Building<Action> {
  return Effect.gen(function* () {
    const children = yield* Effect.forEach(stage.children ?? [], (child) => buildStage(wiring, ports, options, child))
    const action = yield* build(() => stage.build({ ...wiring, ports }, children))
    options.onBuilt(action)
    const { afterStage } = options
    if (!afterStage) return action
    return () => {
      action()
      afterStage(stage, action)
    }
  })
}

/** One function that runs a list of stages, lets the terms of a step finish, and then commits what has been published. */
function buildList(
  wiring: Wiring,
  options: Hooks,
  stages: readonly StagePlugin[],
  isStep = false,
): Building<() => void> {
  const ports = makePorts()
  const terms = isStep ? termsOf(wiring) : []
  return Effect.forEach(stages, (stage) => buildStage(wiring, ports, options, stage)).pipe(
    Effect.flatMap((actions) => attempt(() => [...actions, ...(isStep ? closingAdvance(wiring.scalars, stages) : [])])),
    Effect.map((actions) => () => {
      for (const action of actions) action()
      for (const term of terms) term.finish?.()
      wiring.state.commit()
    }),
  )
}

function termsOf({ momentum, continuity, coupling, scalars }: Wiring): Term[] {
  return [...momentum.terms, ...continuity, ...coupling, ...scalars.flatMap(({ balance }) => balance.terms)]
}

function setInitialFields({ problem, space, scalars, state }: Wiring, velocity: History, pressure: History): void {
  const predicted = space.predictor ? [state.history("predictor", space.predictor.layout, 1)] : []
  for (const field of [velocity, ...predicted]) {
    if (problem.initial) field.layout.interpolate(problem.initial, 0, field.next)
    // The velocity of a transport flow is data on the sides too, and need not be solenoidal.
    if (problem.equations !== "transport") field.layout.constrain(field.next, 0)
    field.restart(0)
  }
  space.pressure.constrain(pressure.next, 0)
  pressure.restart(0)
  startScalars(scalars)
  state.shared(drivePort)?.start(velocity.past(1))
}

/** `plan`, without its checks. */
export function buildPlan(flow: Flow, scheme: Scheme, options: PlanOptions): Building<Plan> {
  return Effect.gen(function* () {
    const composition = compose(scheme.space, scheme.parts)
    const { stages, startupSteps } = composition
    // A fused update cannot be repeated within a substep, nor share its stored rate with other stages.
    const mayFuse = (options.fuse ?? true) && startupSteps === 0 && stages.step.every((stage) => !stage.children)
    const wiring = yield* wire({ problem: makeProblem(flow), composition, expectedStep: options.expectedStep, mayFuse })
    const { clock, space, state } = wiring
    const velocity = state.history("velocity", space.velocity, 1)
    const pressure = state.history("pressure", space.pressure, 1)

    const actions: Action[] = []
    const hooks: Hooks = { afterStage: options.afterStage, onBuilt: (action) => actions.push(action) }
    const initial = yield* buildList(wiring, hooks, stages.initial)
    const startup = yield* buildList(wiring, hooks, stages.startup, true)
    const step = yield* buildList(wiring, hooks, stages.step, true)
    const output = yield* buildList(wiring, hooks, stages.output)
    yield* attempt(() => setInitialFields(wiring, velocity, pressure))
    yield* attempt(initial)

    const outputAt = state.values("run/tick of the output stages", 1).fill(-1)
    return {
      ...wiring,
      velocity,
      stepLimits: [...actions, ...termsOf(wiring)].flatMap((part) => part.largestStep ?? []),
      warnings: [...new Set(actions.flatMap((action) => action.warnings?.() ?? []))],
      step: (size, end = clock.end + size) => clock.advance(size, end, clock.steps < startupSteps ? startup : step),
      pressure() {
        if (outputAt[0] !== clock.tick) output()
        outputAt[0] = clock.tick
        return pressure
      },
    }
  })
}

/** `solverChoices`, without its checks. */
export function chooseSolvers(flow: Flow, scheme: Scheme): Effect.Effect<readonly SolverChoice[], PluginError> {
  return Effect.gen(function* () {
    const composition = compose(scheme.space, scheme.parts)
    const wiring = yield* wire({ problem: makeProblem(flow), composition, expectedStep: 1, mayFuse: false })
    const hooks: Hooks = { onBuilt: () => {} }
    const { step } = composition.stages
    yield* Effect.forEach(Object.values(composition.stages), (list) => buildList(wiring, hooks, list, list === step))
    return wiring.solverChoices
  }).pipe(Effect.scoped)
}
