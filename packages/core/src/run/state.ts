import type { Vector } from "@leray/kernels"
import type { Layout } from "../space/layout.ts"

/**
 * A field and its past. A stage writes `next` and publishes it; when the substep ends, what was published becomes
 * `past(1)`. The vectors take turns, so ask for them in every substep.
 */
export interface History {
  readonly name: string
  readonly layout: Layout
  /** The level under construction. Until it is written it holds stale values. */
  readonly next: Vector
  /** Whether `next` has been published in this substep. */
  readonly published: boolean
  /** The number of past levels that hold a value. */
  readonly count: number
  /** A past level, from 1 (the newest) to `count`. */
  past(level: number): Vector
  /** The time that a level belongs to. Level 0 is `next`. */
  timeOf(level: number): number
  /** Declares `next` written. A value for the time of `past(1)` will replace that level. */
  publish(time: number): void
  /** Makes `next` the only past level, at once. */
  restart(time: number): void
  /** out = Σ weights[j] level j, where level 0 is `next`. Levels of weight 0 are not read. */
  combine(weights: readonly number[], out: Vector): void
  /**
   * The best value known for a time: the last iterate if one is published, and otherwise the polynomial through up
   * to `levels` past levels. With none it is zero.
   */
  estimate(time: number, levels: number, out: Vector): void
}

/** The name of a history, in any layout, that a run reports in place of `"pressure"` if a stage has declared it. */
export const reportedPressure = "reported pressure"

/**
 * Everything that lasts from one step to the next is declared here, and is what a checkpoint saves, under these names.
 * Equal names give the same storage. A run that resumes is built as a new one is, and then gets the saved values.
 */
export interface State {
  /** A field that keeps at least `depth` past levels. `"velocity"` and `"pressure"` are what a run reports. */
  history(name: string, layout: Layout, depth: number): History
  /** Numbers that belong to no layout or time level. They start as zeros. */
  values(name: string, length: number): Vector
  /** One field or load that has no time levels. It starts as zeros. */
  vector(name: string, layout: Layout): Vector
  /** Work space, which holds nothing from one step to the next. It is allocated when first asked for. */
  scratch(name: string, layout: Layout): () => Vector
  /**
   * What several parts of a run share: the first to ask makes it, and without `make` it is only looked up. It is not
   * saved, so it must hold nothing that cannot be worked out from the rest of the state.
   */
  shared<Value>(port: Port<Value>, make: () => Value): Value
  shared<Value>(port: Port<Value>): Value | undefined
}

/**
 * What a solver keeps from earlier solves, if that affects its results; a factor of the present matrix does not. Names
 * are the solver's own. They start as zeros, and also after a checkpoint that holds none of that length.
 */
export interface SolverState extends Pick<State, "values"> {
  /**
   * Whether the solver may hold so many bytes in all for a purpose that only saves work, such as a further factor. What
   * is granted is taken from the memory that the run can spare, and stays granted, after a resume too.
   */
  mayTake(purpose: string, bytes: number): boolean
}

/** The name under which one stage hands a value to later ones while the step is planned. */
export interface Port<Value> {
  readonly name: string
  readonly value?: Value
}

/** Connects the stages of one list, in their order. */
export interface PortRegistry {
  provide<Value>(port: Port<Value>, value: Value): void
  /** The value that an earlier stage provided last. */
  find<Value>(port: Port<Value>): Value | undefined
}
