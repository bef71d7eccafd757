import { checkContract, Input, tagOf } from "@leray/core"
import type { InOrder, OperatorPlugin, Part, Phase, Plugin, Rules, SolverPlugin, SolverSlot } from "@leray/core"
import type { AssemblyPlugin, SpacePlugin, StabilizerPlugin, StagePlugin, TimePlugin } from "@leray/core"
import { pipeArguments, type Pipeable } from "effect/Pipeable"
import { checkClaims, type Claims } from "./claims.ts"
import { roleOf } from "./parts.ts"
import type { Placed, Replace } from "./verdict.ts"

/** Claims, or a function that gives them for a space. */
export type ClaimsFor = Claims | ((space: SpacePlugin) => Claims)

/** A numerical method, as a value. The type parameters let `tsc` check the composition; leave them out to take any. */
export interface Scheme<Space extends Rules = Rules, Parts extends Placed = Placed> extends Pipeable {
  readonly _tag: "leray/Scheme"
  /** Its name in summaries: the catalogue's id, that id with " (modified)", or "custom". */
  readonly id: string
  /** The publication that it follows. */
  readonly source?: string | undefined
  /** Whether `id` and the claims describe exactly these parts, so that a change must drop them. */
  readonly named: boolean
  readonly space: SpacePlugin<Space>
  /** The parts that were given, without the defaults. */
  readonly parts: readonly Part[]
  readonly claims: readonly ClaimsFor[]
  /** Why the rules of stability are waived, if they are. */
  readonly unchecked?: string | undefined
  /** Only a type; there is no such value. */
  readonly placed?: Parts
}

/** A step of `pipe` that puts a part into a scheme. */
export type Put<New extends Placed> = <Space extends Rules, Parts extends Placed>(
  scheme: Scheme<Space, Parts>,
) => Scheme<Space, Replace<Parts, New>>

/** A step of `pipe` that leaves the parts as they are. */
export type Annotate = <Space extends Rules, Parts extends Placed>(scheme: Scheme<Space, Parts>) => Scheme<Space, Parts>

const examples: Record<Plugin["kind"], string> = {
  space: "a space, such as Mac.grid() or Fem.p2p1()",
  assembly: "an assembly, such as Assembly.nodal()",
  integrator: "a time formula, such as Time.bdf(2)",
  operator: "an operator, such as Convection.skew()",
  stabilizer: "a stabilizer, such as Stabilizer.gradDiv()",
  poisson: "a solver, such as Poisson.cholesky()",
  stage: "a stage, such as Stage.predictVelocity()",
}

function expectPlugin(owner: string, kind: Plugin["kind"], plugin: unknown): void {
  const fits = (value: unknown): boolean => tagOf(value) === "leray/Plugin" && (value as Plugin).kind === kind
  Input.check(`The argument of ${owner}`, Input.rule(examples[kind], fits), plugin)
  // It may have been made by another copy of Leray.
  const { label, package: from, contract } = plugin as Plugin
  if (contract !== undefined) checkContract(`${label} of ${from}`, contract)
}

function put<New extends Placed>(part: Part): Put<New> {
  return ((scheme: Scheme): Scheme => {
    const parts = [...scheme.parts.filter((other) => roleOf(other) !== roleOf(part)), part]
    const renamed = scheme.named ? { id: `${scheme.id} (modified)`, named: false, claims: [] } : {}
    return { ...scheme, ...renamed, parts }
  }) as Put<New>
}

function putSolver<New extends Placed>(owner: string, slot: SolverSlot, solver: SolverPlugin): Put<New> {
  expectPlugin(owner, "poisson", solver)
  return put({ slot, solver })
}

function putStages<New extends Placed>(phase: Phase, stages: readonly StagePlugin[], steps?: number): Put<New> {
  for (const stage of stages) expectPlugin(`Scheme.${phase}`, "stage", stage)
  return put({ phase, stages, steps })
}

/** Starts a scheme on a space. It still needs `Scheme.time` and `Scheme.step`; the rest has defaults. */
export function on<Space extends Rules>(space: SpacePlugin<Space>): Scheme<Space, never> {
  expectPlugin("Scheme.on", "space", space)
  return {
    _tag: "leray/Scheme",
    id: "custom",
    named: false,
    space,
    parts: [],
    claims: [],
    pipe(this: unknown) {
      return pipeArguments(this, arguments) as never
    },
  }
}

/** Moves a scheme to another space. */
export function space<Space extends Rules>(
  space: SpacePlugin<Space>,
): <Parts extends Placed>(scheme: Scheme<Rules, Parts>) => Scheme<Space, Parts> {
  expectPlugin("Scheme.space", "space", space)
  return (scheme) => ({ ...scheme, space })
}

/** Sets how the forms that change with the velocity are made. */
export function assembly<R extends Rules>(assembly: AssemblyPlugin<R>): Put<Placed<"assembly", R>> {
  expectPlugin("Scheme.assembly", "assembly", assembly)
  return put({ assembly })
}

/** Sets the time formula. */
export function time<R extends Rules>(time: TimePlugin<R>): Put<Placed<"time", R>> {
  expectPlugin("Scheme.time", "integrator", time)
  return put({ time })
}

/** Adds an operator, or replaces the one with the same role. */
export function operator<Role extends string, R extends Rules>(
  operator: OperatorPlugin<Role, R>,
): Put<Placed<`terms:${Role}`, R>> {
  expectPlugin("Scheme.operator", "operator", operator)
  return put({ terms: operator })
}

/** Adds a stabilizer, or replaces the one with the same role. */
export function stabilizer<Role extends string, R extends Rules>(
  stabilizer: StabilizerPlugin<Role, R>,
): Put<Placed<`terms:${Role}`, R>> {
  expectPlugin("Scheme.stabilizer", "stabilizer", stabilizer)
  return put({ terms: stabilizer })
}

/** Sets the solver of the pressure's Poisson equation. */
export function poisson<R extends Rules>(solver: SolverPlugin<R>): Put<Placed<"solver:poisson", R>> {
  return putSolver("Scheme.poisson", "poisson", solver)
}

/** Sets the solver of implicit momentum, of scalars, of mass matrices, of the Poisson equation, or of coupled systems. */
export function solver<const Slot extends SolverSlot, R extends Rules>(
  slot: Slot,
  solver: SolverPlugin<R>,
): Put<Placed<`solver:${Slot}`, R>> {
  Input.check("The slot of Scheme.solver", Input.oneOf("momentum", "scalar", "mass", "poisson", "coupled"), slot)
  return putSolver("Scheme.solver", slot, solver)
}

/** Sets the stages of a step. They run in this order, once in each substep of the time formula. */
export function step<const Stages extends readonly StagePlugin[]>(
  ...stages: Stages
): Put<Placed<"stages:step", InOrder<Stages>>> {
  return putStages("step", stages)
}

/** Sets stages that take the place of the step's during the first `steps` steps. */
export function startup<const Stages extends readonly StagePlugin[]>(
  steps: number,
  ...stages: Stages
): Put<Placed<"stages:startup", InOrder<Stages>>> {
  Input.check("The number of steps of Scheme.startup", Input.count, steps)
  return putStages("startup", stages, steps)
}

/** Sets the stages that run once, at t = 0. By default the velocity is projected and its pressure recovered. */
export function initial<const Stages extends readonly StagePlugin[]>(
  ...stages: Stages
): Put<Placed<"stages:initial", InOrder<Stages>>> {
  return putStages("initial", stages)
}

/** Sets stages that run only when the pressure is read. They must not change what the step uses. */
export function output<const Stages extends readonly StagePlugin[]>(
  ...stages: Stages
): Put<Placed<"stages:output", InOrder<Stages>>> {
  return putStages("output", stages)
}

/** Adds claims, for the conformance suite to measure. A function gives claims that depend on the space. */
export function claim(claims: ClaimsFor): Annotate {
  if (typeof claims !== "function") checkClaims(claims)
  return (scheme) => ({ ...scheme, claims: [...scheme.claims, claims] })
}

/** Names a finished scheme. A later change of its parts drops its claims and marks the name as modified. */
export function named(id: string, source?: string): Annotate {
  Input.check("The id of Scheme.named", Input.text, id)
  return (scheme) => ({ ...scheme, id, source, named: true })
}

/** Lets a composition that is known to be unstable be built, for study. One that cannot be built is still refused. */
export function unchecked(reason: string): Put<Placed<"unchecked", Rules<never, never, never, never>>> {
  Input.check("The reason of Scheme.unchecked", Input.text, reason)
  return ((scheme: Scheme): Scheme => ({ ...scheme, unchecked: reason })) as ReturnType<typeof unchecked>
}
