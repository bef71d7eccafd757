// Rules for what users write, and messages that name the field, the value and what is allowed.

import { InputError, tagOf } from "./errors.ts"

/** What one option may be. */
export interface Rule<T = unknown> {
  /** The words that complete "it must be …". */
  readonly expected: string
  readonly test: (value: unknown) => value is T
}

/** A rule from a test, and the words that complete "it must be …". */
export function rule<T = unknown>(expected: string, test: (value: unknown) => boolean): Rule<T> {
  return { expected, test: (value): value is T => test(value) }
}

const isFinite = (value: unknown): value is number => typeof value === "number" && Number.isFinite(value)

/** Any number but NaN and the infinities. */
export const finite: Rule<number> = rule("a finite number", isFinite)
/** A finite number above 0. */
export const positive: Rule<number> = rule("a positive, finite number", (value) => isFinite(value) && value > 0)
/** A finite number, 0 or more. */
export const nonNegative: Rule<number> = rule("a finite number, 0 or more", (value) => isFinite(value) && value >= 0)
/** A whole number, 1 or more. */
export const count: Rule<number> = rule("a whole number, 1 or more", (value) => Number.isInteger(value) && +value! > 0)
/** A boolean. */
export const flag: Rule<boolean> = rule("true or false", (value) => typeof value === "boolean")
/** A string that is not blank. */
export const text: Rule<string> = rule("a text", (value) => typeof value === "string" && value.trim() !== "")

/** A number from `low` to `high`, both included. */
export function between(low: number, high: number): Rule<number> {
  return rule(`a number from ${low} to ${high}`, (value) => isFinite(value) && value >= low && value <= high)
}

/** One of a few constants. */
export function oneOf<const T extends string | number>(...allowed: readonly T[]): Rule<T> {
  return rule(`one of ${allowed.map(show).join(", ")}`, (value) => allowed.includes(value as T))
}

/** An array that has one of the given lengths and whose items all pass a rule. */
export function listOf(expected: string, item: Rule<unknown>, lengths?: readonly number[]): Rule {
  return rule(expected, (value) => {
    return Array.isArray(value) && (lengths?.includes(value.length) ?? true) && Array.from(value).every(item.test)
  })
}

/** A value that one of Leray's own functions has made. */
export function tagged(expected: string, tag: string): Rule {
  return rule(expected, (value) => tagOf(value) === tag)
}

/** The class of an object that does not keep its contents as named entries, such as "Map". */
function containerOf(value: object): string | undefined {
  return /^\[object (Map|Set|Promise)\]$/.exec(Object.prototype.toString.call(value))?.[1]
}

/** An object with named entries. */
export function record(expected: string): Rule {
  return rule(expected, (value) => isNested(value) && !containerOf(value as object))
}

/** The rule of an option that may be absent. */
export interface Optional {
  readonly ifGiven: Rule
}

/** An option that may be absent or `undefined`. */
export function optional(given: Rule): Optional {
  return { ifGiven: given }
}

/** A value as its author wrote it, shortened. */
export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value)
  if (typeof value === "function") return value.name ? `the function ${value.name}` : "a function"
  if (typeof value !== "object" || value === null) return String(value)
  if (value instanceof Promise) return "a promise"
  if (containerOf(value)) return `a ${containerOf(value)}`
  if (Array.isArray(value)) return `[${value.slice(0, 6).map(show).join(", ")}${value.length > 6 ? ", …" : ""}]`
  if (String(tagOf(value)).startsWith("leray/")) {
    return (value as { label?: string }).label ?? `a ${String(tagOf(value)).slice(6)}`
  }
  const entries = Object.entries(value).slice(0, 4)
  return `{ ${entries.map(([key, item]) => `${key}: ${isNested(item) ? "…" : show(item)}`).join(", ")} }`
}

const isNested = (value: unknown): boolean => typeof value === "object" && value !== null && !Array.isArray(value)

/** The number of single-letter edits between two words. */
function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j)
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1]
    for (let j = 0; j < b.length; j++) next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])))
    row = next
  }
  return row[b.length]
}

/** ` Did you mean "…"?` if one of the valid names is close to the given one, and otherwise nothing. */
export function suggest(given: string, valid: readonly string[]): string {
  const distance = (name: string): number => editDistance(given.toLowerCase(), name.toLowerCase())
  const nearest = valid.toSorted((a, b) => distance(a) - distance(b)).at(0)
  const close = nearest !== undefined && distance(nearest) <= Math.max(2, given.length / 3)
  return close && distance(nearest) < given.length ? ` Did you mean "${nearest}"?` : ""
}

/** Throws an `InputError` unless `value` passes the rule. `name` is what the user calls the value. */
export function check(name: string, { expected, test }: Rule<unknown>, value: unknown): void {
  if (test(value)) return
  const given = value === undefined ? "missing" : show(value)
  throw new InputError({ message: `${name} is ${given}; it must be ${expected}.` })
}

/** The rules of an options object, by key. */
export type Fields = Readonly<Record<string, Rule<unknown> | Optional>>

/** Throws an `InputError` unless `options` has just these fields. `owner` is the function that was called. */
export function checkOptions(owner: string, fields: Fields, options: unknown): void {
  const keys = Object.keys(fields)
  check(`The argument of ${owner}`, record(`an object with the keys ${keys.join(", ")}`), options)
  const given = new Map(Object.entries(options as object).filter(([, value]) => value !== undefined))
  const name = [...given.keys()].find((key) => !keys.includes(key))
  if (name !== undefined) {
    const message = `${owner} has no option "${name}".${suggest(name, keys)} Its options are ${keys.join(", ")}.`
    throw new InputError({ message })
  }
  for (const [key, field] of Object.entries(fields)) {
    const { expected, test } = "ifGiven" in field ? field.ifGiven : field
    if (given.has(key) ? test(given.get(key)) : "ifGiven" in field) continue
    const value = given.has(key) ? show(given.get(key)) : "missing"
    throw new InputError({ message: `${owner}: ${key} is ${value}; it must be ${expected}.` })
  }
}

type Maker = (...given: unknown[]) => unknown

/** Whether a function's parameters are all counted in its `length`: it has no rest parameter, and no default. */
const takesNoMore = (make: Maker): boolean => /^[^(]*\([^()=.]*\)/.test(Function.prototype.toString.call(make))

/** An array's `map` passes the index and the array too. */
const isMapping = ([item, index, list]: unknown[]): boolean => Array.isArray(list) && list[index as number] === item

function refusingMore(name: string, make: Maker): Maker {
  return new Proxy(make, {
    apply(target, self, given: unknown[]) {
      const extra = given.slice(target.length).find((value) => value !== undefined)
      if (extra === undefined || isMapping(given) || !takesNoMore(target)) return Reflect.apply(target, self, given)
      const count = target.length > 1 ? `${target.length} arguments` : `${target.length > 0 ? "one" : "no"} argument`
      throw new InputError({ message: `${name} takes ${count}, and has no use for ${show(extra)}. Leave that out.` })
    },
  })
}

/** A group of functions that refuse an argument too many. No compiler checks a config, so it would go unnoticed. */
export function strict<Group extends object>(name: string, group: Group): Group {
  const guarded = Object.entries(group).map(([key, member]) => [
    key,
    typeof member === "function" ? refusingMore(`${name}.${key}`, member as Maker) : member,
  ])
  return Object.fromEntries(guarded) as Group
}
