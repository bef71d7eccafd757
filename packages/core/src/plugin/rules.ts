// What plugins need of each other. The same sentences reach the user through tsc and at run time.

/** Capabilities by name, each with the sentence to show when it is absent: the reason, then what would work. */
export type Needs = Readonly<Record<string, string>>

/** One entry of `Needs`. */
export type Need = readonly [capability: string, message: string]

/** The entries of `Needs`, as a union. */
export type NeedsOf<N extends Needs> = { [K in keyof N & string]: readonly [K, N[K]] }[keyof N & string]

/** A plugin's rules, as types. Each parameter is a union, and `never` if empty. */
export interface Rules<
  Provides extends string = string,
  Requires extends Need = Need,
  SafeWith extends Need = Need,
  After extends Need = Need,
> {
  readonly provides: Provides
  readonly requires: Requires
  readonly safeWith: SafeWith
  readonly after: After
}

/** The needs that the capabilities do not meet. */
export type Unmet<N extends Need, Capabilities extends string> = N extends readonly [Capabilities, string] ? never : N

/** The rules of stages that run in order. What is left in `after` must come before all of them. */
export type InOrder<
  Stages extends readonly { readonly rules?: Rules }[],
  Before extends Rules = Rules<never, never, never, never>,
> = Stages extends readonly [{ readonly rules?: infer First extends Rules }, ...infer Rest extends readonly object[]]
  ? InOrder<
      Rest,
      Rules<
        Before["provides"] | First["provides"],
        Before["requires"] | First["requires"],
        Before["safeWith"] | First["safeWith"],
        Before["after"] | Unmet<First["after"], Before["provides"]>
      >
    >
  : Stages extends readonly []
    ? Before
    : // The order of a plain array is not known here, so the run-time check decides.
      Rules<string, never, never, never>
