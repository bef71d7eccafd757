// A run is built in layers: memory, then the space, then the state and solvers, then the terms of the equations.
// Each plugin is built inside its layer, so whatever it acquires is released when the run's scope closes.

import { asPluginError, CompositionError, makeBuoyancy, type Layout } from "@leray/core"
import type { Built, Discretization, MemoryContext, PluginError, Problem, StageContext, TermContext } from "@leray/core"
import { makeArena, vectorOps } from "@leray/kernels"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import type * as Scope from "effect/Scope"
import type { Composition } from "../scheme/parts.ts"
import { makeBalance } from "./balance.ts"
import { makeClock, type OwnedClock } from "./clock.ts"
import { Resources, SpareBytes, withThreadCount } from "./resources.ts"
import { carryScalars } from "./scalars.ts"
import { makeStore, type Store } from "./state.ts"
import { makeSystems, type Systems } from "./systems.ts"

/** What the layers are built for. */
export interface Blueprint {
  readonly problem: Problem
  readonly composition: Composition
  readonly expectedStep: number
  readonly mayFuse: boolean
}

interface Workspace extends TermContext, Pick<Systems, "solverChoices" | "solvesDirectly"> {
  readonly clock: OwnedClock
  readonly state: Store
}

/** All that stages are built from, but their connections. */
export type Wiring = Workspace & Pick<StageContext, "momentum" | "continuity" | "coupling" | "scalars">

class MemoryService extends Context.Service<MemoryService, MemoryContext>()("leray/Memory") {}
class SpaceService extends Context.Service<SpaceService, Discretization>()("leray/Space") {}
class WorkspaceService extends Context.Service<WorkspaceService, Workspace>()("leray/Workspace") {}
class WiringService extends Context.Service<WiringService, Wiring>()("leray/Wiring") {}

/** Runs plain code. A typed error that it throws becomes a failure; anything else is a defect. */
export function attempt<T>(action: () => T): Effect.Effect<T, PluginError> {
  return Effect.suspend(() => {
    try {
      return Effect.succeed(action())
    } catch (thrown) {
      const error = asPluginError(thrown)
      return error ? Effect.fail(error) : Effect.die(thrown)
    }
  })
}

/** Runs a plugin's `build`, whether it is plain code or gives an Effect. */
export function build<T>(action: () => Built<T>): Effect.Effect<T, PluginError, Scope.Scope> {
  return Effect.flatMap(attempt(action), (built) =>
    Effect.isEffect(built) ? (built as Effect.Effect<T, PluginError, Scope.Scope>) : Effect.succeed(built as T),
  )
}

const makeMemory = Effect.gen(function* () {
  const resources = yield* Resources
  const open = attempt(() => makeArena(withThreadCount(resources)))
  const arena = yield* Effect.acquireRelease(open, (opened) => Effect.sync(() => opened.release()))
  return { arena, vectors: vectorOps(arena) }
})

const makeSpace = Effect.fnUntraced(function* ({ problem, composition }: Blueprint) {
  const memory = yield* MemoryService
  if (memory.arena.ranks.count > 1 && !composition.space.provides?.includes("distributed")) {
    const cause = `The space ${composition.space.name} is not distributed, so it cannot run on several MPI ranks.`
    const remedy = "Run it in one process, where it uses threads, or take a distributed space such as Mac.grid()."
    return yield* new CompositionError({ message: `${cause} ${remedy}` })
  }
  const space = yield* build(() => composition.space.build({ ...memory, problem }))
  const { assembly } = composition
  if (!assembly) return space
  const toolkit = yield* build(() => assembly.build({ ...memory, problem, space }))
  // A spread would evaluate what the space makes only on demand.
  return Object.create(space, { toolkit: { value: toolkit } }) as Discretization
})

const makeWorkspace = Effect.fnUntraced(function* ({ problem, composition, expectedStep }: Blueprint) {
  const memory = yield* MemoryService
  const space = yield* SpaceService
  const state = makeStore(memory, yield* SpareBytes)
  const { dimension } = problem.domain
  return {
    ...memory,
    problem,
    space,
    traits: composition.space.traits,
    capabilities: new Set(composition.space.provides),
    clock: makeClock(composition.time!.formula, expectedStep),
    state,
    ...makeSystems({ ...memory, dimension, space, state }, composition.solvers),
  }
})

const makeWiring = Effect.fnUntraced(function* ({ problem, composition, mayFuse }: Blueprint) {
  const workspace = yield* WorkspaceService
  const { space, state } = workspace
  const built = yield* Effect.forEach(composition.terms, (plugin) => build(() => plugin.build(workspace)))
  const velocity = state.history("velocity", space.velocity, 1)
  const within = (layout: Layout) => built.flat().filter(({ form }) => form.row === layout && form.column === layout)
  const continuity = within(space.pressure)
  const coupling = built.flat().filter(({ form }) => form.row !== form.column)
  const equation = { field: velocity, carrier: velocity, terms: within(space.velocity), force: problem.force }
  const fieldForce = makeBuoyancy(workspace)
  const momentum = makeBalance(workspace, { ...equation, fieldForce, others: [...continuity, ...coupling] }, mayFuse)
  return {
    ...workspace,
    momentum,
    continuity,
    coupling,
    scalars: carryScalars(workspace, built.flat(), velocity, mayFuse),
  }
})

/** Builds the layers of a run, in the caller's scope. */
export function wire(blueprint: Blueprint): Effect.Effect<Wiring, PluginError, Scope.Scope> {
  const layers = Layer.effect(WiringService, makeWiring(blueprint)).pipe(
    Layer.provide(Layer.effect(WorkspaceService, makeWorkspace(blueprint))),
    Layer.provide(Layer.effect(SpaceService, makeSpace(blueprint))),
    Layer.provide(Layer.effect(MemoryService, makeMemory)),
  )
  return Effect.map(Layer.build(layers), (context) => Context.get(context, WiringService))
}
