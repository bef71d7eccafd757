import type { Ranks } from "@leray/core"

/** The copy of Leray that is running. */
export interface Installation {
  readonly version: string
  /** Loads `leray`, `effect` or an `@leray` package from this copy, for a config that imports it. */
  readonly require: (id: string) => unknown
}

/** Where a command writes. */
export interface Terminal {
  /** The outcome: `value` on stdout with `--json`, and `text` without it. Call it once. */
  result(value: unknown, text: string): void
  /** Progress and messages, on stderr. */
  readonly messages: { readonly isTTY?: boolean; readonly columns?: number; write(text: string): unknown }
}

/** What a command is called with. Its arguments have been checked against its `Usage`. */
export interface Call {
  readonly operands: readonly string[]
  /** The options that take a value, by name. */
  readonly options: Readonly<Record<string, string | undefined>>
  /** The options that take none, if they were given. */
  readonly flags: ReadonlySet<string>
  /** All values of each option that may be given again and again. */
  readonly lists: Readonly<Record<string, readonly string[]>>
  /** The whole command line after `leray`. */
  readonly words: readonly string[]
  readonly terminal: Terminal
  readonly installation: Installation
  /** The processes that `mpirun` has started, or this one alone. */
  readonly ranks: Ranks
}

/** How a command can end. */
export const exitCodes = { done: 0, failed: 1, badInput: 2, interrupted: 130 } as const

/** One of the `exitCodes`. */
export type ExitCode = (typeof exitCodes)[keyof typeof exitCodes]

/** An option: `--out DIR` has a `value`, and `--json` has none. */
export interface Option {
  readonly value?: string
  readonly repeats?: boolean
  readonly summary: string
}

/** What is known of a command before its code is loaded. */
export interface Usage {
  readonly summary: string
  /** The names of the arguments that must be given. */
  readonly operands: readonly string[]
  /** The name of further arguments, of which any number may be given. */
  readonly rest?: string
  readonly options: Readonly<Record<string, Option>>
  /** Whether several MPI ranks can do it together. */
  readonly distributed?: boolean
  /** A command throws a typed error for bad input. */
  load(): Promise<{ execute(call: Call): Promise<ExitCode> }>
}
