// Builds a space for a flow, with one more part if wanted, and lends it to a check.

import { Plugin } from "@leray/core"
import type { Flow, Form, Layout, Part, SpacePlugin, Vector } from "@leray/core"
import { Time } from "@leray/integrators"
import { Scheme, type Plan } from "@leray/pipeline"
import { withPlan } from "../scheme/runs.ts"

/** A space, and the parts that are tried on it. */
export interface Host {
  readonly space: SpacePlugin
  readonly parts: readonly Part[]
}

/** A built space, with what the checks do to it. */
export interface Bench extends Plan {
  zeros(layout: Layout): Vector
  /** Seeded random unknowns, and zero boundary data. */
  random(layout: Layout): Vector
  /** The load A x. */
  apply(form: Form, field: Vector): Vector
  /** The Euclidean norm of a load's unknowns. */
  norm(layout: Layout, load: Vector): number
}

const idle = Plugin.stage({
  id: "Stage.idle",
  package: "@leray/conformance",
  summary: "Does nothing, so that the other parts can be built alone.",
  provides: ["scalar-advance"],
  build: () => () => {},
})

function schemeOf({ space, parts }: Host): Scheme {
  const bare = Scheme.on(space).pipe(
    Scheme.time(Time.euler()),
    Scheme.initial(),
    Scheme.step(idle),
    Scheme.unchecked("No step is taken."),
  )
  return { ...bare, parts: [...bare.parts, ...parts] }
}

/** Why the parts cannot be built on the space, in general or for a flow; or nothing if they can. */
export function refusal(host: Host, flow?: Flow): string | undefined {
  return Scheme.objections(schemeOf(host), flow).at(0)
}

function benchOf(plan: Plan): Bench {
  const { arena, vectors } = plan
  const zeros = (layout: Layout): Vector => arena.vector(layout.size)
  // The minimal standard generator of Park and Miller.
  let seed = 20050817
  const next = (): number => (seed = (seed * 16807) % 2147483647) / 2147483647 - 0.5
  return {
    ...plan,
    zeros,
    random(layout) {
      const packed = arena.vector(layout.unknowns.count)
      for (let i = 0; i < packed.length; i++) packed[i] = next()
      const field = zeros(layout)
      layout.unknowns.unpackField(packed, field)
      return field
    },
    apply(form, field) {
      const load = zeros(form.row)
      form.set(field, 1, load)
      return load
    },
    norm(layout, load) {
      const packed = arena.vector(layout.unknowns.count)
      layout.unknowns.packLoad(load, packed)
      return Math.sqrt(vectors.dot(packed, packed))
    },
  }
}

/** Builds the host for a flow, lends it to `use`, and releases it. */
export function onBench<Value>(host: Host, flow: Flow, use: (bench: Bench) => Value): Promise<Value> {
  return withPlan(schemeOf(host), flow, { expectedStep: 0.01 }, (plan) => use(benchOf(plan)))
}

/** The same for each of these flows that the host takes. */
export async function onEach<Value>(
  host: Host,
  flows: readonly Flow[],
  use: (bench: Bench) => Value,
): Promise<Value[]> {
  const values: Value[] = []
  for (const flow of flows) if (refusal(host, flow) === undefined) values.push(await onBench(host, flow, use))
  return values
}

/** |a − b|, relative to a scale. */
export function gap(a: number, b: number, scale = Math.max(Math.abs(a), Math.abs(b))): number {
  return a === b ? 0 : Math.abs(a - b) / scale
}
