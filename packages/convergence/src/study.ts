import { Input, InputError } from "@leray/core"
import type { Scheme, Simulation } from "@leray/pipeline"

/** What each level halves: the step, the cells' width, or the two together. */
export type Refinement = "time" | "space" | "both"

/** How a simulation is refined, and its errors measured. The simulation itself is the coarsest level. */
export interface ConvergenceOptions {
  readonly in: Refinement
  /** The number of runs, from 3 to 12. The default is 4. */
  readonly levels?: number | undefined
  /** The root mean square over the domain (the default), or the largest component at the space's own points. */
  readonly norm?: "rms" | "max" | undefined
  /** Whether errors are divided by the norm of the solution. The default is false. */
  readonly relative?: boolean | undefined
  /** An order p, to give each error also as the constant C of C hᵖ; of C δtᵖ in time. */
  readonly expectedOrder?: number | undefined
  /** A scheme to measure from, run with the grid and step of each level. A coupled one gives the splitting error. */
  readonly reference?: Scheme | undefined
}

/** What `Convergence.study` takes. */
export interface StudyOptions extends ConvergenceOptions {
  /** The simulations, by their titles. */
  readonly cases: Readonly<Record<string, Simulation>>
}

/** Simulations with the way to refine them. As a config's default export, it is run by `leray converge`. */
export interface Study {
  readonly _tag: "leray/Study"
  readonly cases: Readonly<Record<string, Simulation>>
  readonly options: ConvergenceOptions
}

const simulationRule = Input.tagged("a simulation from Simulation.make({ … })", "leray/Simulation")
const isLevelCount = (value: unknown): boolean => Number.isInteger(value) && +value! >= 3 && +value! <= 12

/** The rules of the options, by key. */
export const optionRules = {
  in: Input.oneOf("time", "space", "both"),
  levels: Input.optional(Input.rule("a whole number from 3 to 12", isLevelCount)),
  norm: Input.optional(Input.oneOf("rms", "max")),
  relative: Input.optional(Input.flag),
  expectedOrder: Input.optional(Input.positive),
  reference: Input.optional(Input.tagged("a scheme, such as Schemes.bdf2Coupled(Fem.p2p1())", "leray/Scheme")),
}

/** Throws an `InputError` unless the simulation can be refined in this way. `name` is what the user calls it. */
export function checkCase(name: string, simulation: Simulation, refinement: Refinement): void {
  Input.check(name, simulationRule, simulation)
  if (refinement === "space" || typeof simulation.until === "number") return
  const message = `${name} runs until it is steady, so it has no order in time. Refine it in space, or give until as a time.`
  throw new InputError({ message })
}

/** Describes a study. Throws an `InputError` for an invalid option. */
export function study(given: StudyOptions): Study {
  const cases = Input.record("an object such as { channel: Simulation.make({ … }) }")
  Input.checkOptions("Convergence.study", { cases, ...optionRules }, given)
  const { cases: simulations, ...options } = given
  const entries = Object.entries(simulations).filter(([, simulation]) => simulation !== undefined)
  if (entries.length === 0) throw new InputError({ message: "Convergence.study: cases is empty; add a simulation." })
  for (const [title, simulation] of entries) checkCase(`Convergence.study: case "${title}"`, simulation, options.in)
  return { _tag: "leray/Study", cases: Object.fromEntries(entries), options }
}
