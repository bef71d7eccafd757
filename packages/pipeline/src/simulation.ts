import { Input, InputError, tagOf, type Flow, type Rules } from "@leray/core"
import { checkAverages, type AveragesOptions } from "./averages/options.ts"
import type { Monitor } from "./monitor.ts"
import { check, type Valid } from "./scheme/check.ts"
import { compose } from "./scheme/parts.ts"
import type { Scheme } from "./scheme/scheme.ts"
import type { Placed } from "./scheme/verdict.ts"

/**
 * Run until ‖uⁿ⁺¹ − uⁿ‖ / ‖uⁿ⁺¹‖ × (L/U) / δt < `steady`, with the domain's size L and the largest speed U.
 * Reaching `latest` first is a failure. A steady scheme solves directly, to that relative residual.
 */
export interface UntilSteady {
  readonly steady: number
  /** A steady scheme needs none. */
  readonly latest?: number | undefined
}

/** When fields are written. The last state always is. */
export interface OutputOptions {
  /** The simulated time between fields. */
  readonly every?: number | undefined
  /** The wall-clock time between checkpoints, in a run that keeps them. The default is 300. */
  readonly checkpointSeconds?: number | undefined
}

/** What `Simulation.make` takes. */
export interface SimulationOptions<Space extends Rules = Rules, Parts extends Placed = Placed> {
  readonly flow: Flow
  /** If `tsc` shows a sentence as the type of this option, that sentence is why the composition is refused. */
  readonly scheme?: Valid<Space, Parts> | undefined
  /** A fixed step, which is never altered. Without it the step is automatic. */
  readonly dt?: number | undefined
  /** The end time, or a condition of steadiness. */
  readonly until: number | UntilSteady
  /** Quantities to record, by name. */
  readonly monitors?: Readonly<Record<string, Monitor | undefined>> | undefined
  /** Running means over time, and over planes, as `{ from: 100, profile: "y" }`. */
  readonly averages?: AveragesOptions | undefined
  readonly output?: OutputOptions | undefined
}

/** A flow, a scheme and what to record, all checked. */
export interface Simulation {
  readonly _tag: "leray/Simulation"
  readonly flow: Flow
  readonly scheme?: Scheme | undefined
  readonly dt?: number | undefined
  readonly until: number | UntilSteady
  readonly monitors: Readonly<Record<string, Monitor>>
  readonly averages?: AveragesOptions | undefined
  readonly output: OutputOptions
}

const untilRule = Input.rule(
  "a positive time, or { steady: tolerance, latest: time }",
  (value) => (typeof value === "object" && value !== null) || (Number.isFinite(value) && (value as number) > 0),
)
const monitorRule = Input.tagged("a monitor such as Monitor.velocity([0.5, 0.5])", "leray/Monitor")

/** Refuses a name that would head a second column of the monitors' table. */
function checkColumn(name: string, names: readonly string[]): void {
  const isComponent = /\.[xyz]$/.test(name) && names.includes(name.slice(0, -2))
  if (name !== "time" && !isComponent) return
  const owner = isComponent ? `a component of "${name.slice(0, -2)}"` : "the time"
  const message = `Simulation.make: monitors: "${name}" is the name of the column for ${owner}. Take another name.`
  throw new InputError({ message })
}

function checkMonitors(flow: Flow, given: SimulationOptions["monitors"] = {}): Record<string, Monitor> {
  const monitors = Object.entries(given).filter((entry): entry is [string, Monitor] => entry[1] !== undefined)
  const names = monitors.map(([name]) => name)
  for (const [name, monitor] of monitors) {
    checkColumn(name, names)
    Input.check(`Simulation.make: monitors.${name}`, monitorRule, monitor)
    monitor.check(`Simulation.make: monitors.${name}`, flow)
  }
  return Object.fromEntries(monitors)
}

/** Throws an `InputError` unless the scheme can run to this end. */
export function checkEnd(until: Simulation["until"], scheme: Scheme): void {
  const steady = compose(scheme.space, scheme.parts).time?.formula.steady
  if (steady && typeof until === "number") {
    const message = `until is ${until}, but scheme "${scheme.id}" is steady and has no time. Write until: { steady: 1e-8 }.`
    throw new InputError({ message })
  }
  if (!steady && typeof until === "object" && until.latest === undefined) {
    const message = `until.latest is missing; scheme "${scheme.id}" steps in time, so it must be the time at which to give up.`
    throw new InputError({ message })
  }
}

/** Describes a run. Throws an `InputError` for an invalid option, and a `CompositionError` for an invalid scheme. */
export function make<Space extends Rules = Rules, Parts extends Placed = Placed>(
  options: SimulationOptions<Space, Parts>,
): Simulation {
  // A simulation that is spread into another's options brings its tag along.
  const given = tagOf(options) === "leray/Simulation" ? { ...options, _tag: undefined } : options
  Input.checkOptions(
    "Simulation.make",
    {
      flow: Input.tagged("a flow from Flow.make({ … })", "leray/Flow"),
      scheme: Input.optional(Input.tagged("a scheme such as Schemes.chorin(Mac.grid())", "leray/Scheme")),
      dt: Input.optional(Input.positive),
      until: untilRule,
      monitors: Input.optional(Input.record("an object such as { energy: Monitor.energy() }")),
      averages: Input.optional(Input.record('an object such as { from: 100, profile: "y" }')),
      output: Input.optional(Input.record("an object such as { every: 0.1 }")),
    },
    given,
  )
  const { flow, dt, until, averages, output = {} } = options
  if (typeof until === "object") {
    Input.checkOptions(
      "Simulation.make: until",
      { steady: Input.positive, latest: Input.optional(Input.positive) },
      until,
    )
  }
  const interval = Input.optional(Input.positive)
  Input.checkOptions("Simulation.make: output", { every: interval, checkpointSeconds: interval }, output)
  const monitors = checkMonitors(flow, options.monitors)
  if (averages) checkAverages(averages, flow, endTime({ until }))
  const scheme = options.scheme && check<Space, Parts>(options.scheme, flow)
  if (scheme) checkEnd(until, scheme)
  return { _tag: "leray/Simulation", flow, scheme, dt, until, monitors, averages, output }
}

/** The time at which a simulation ends at the latest; 0 if a steady scheme is given none. */
export function endTime({ until }: Pick<Simulation, "until">): number {
  return typeof until === "number" ? until : (until.latest ?? 0)
}
