// A face of a mesh may be in several groups, but has one condition.

import { InputError } from "../errors.ts"
import type { Domain } from "./domain.ts"

/** Constants are compared by value, and functions by identity. */
function isEqual(a: unknown, b: unknown): boolean {
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return a === b
  return Object.keys({ ...a, ...b }).every((key) => isEqual(Reflect.get(a, key), Reflect.get(b, key)))
}

/**
 * The condition that is given for a side: its own or, where groups overlap, the one that those of them with a condition
 * agree on. Throws an `InputError` if they disagree. `owner` starts the message.
 */
export function givenCondition<Condition extends { readonly kind: string }>(
  owner: string,
  domain: Domain,
  given: Readonly<Record<string, Condition | undefined>>,
  side: string,
): Condition | undefined {
  const isGiven = (name: string): boolean => Object.hasOwn(given, name) && given[name] !== undefined
  if (isGiven(side)) return given[side]
  const groups = Object.entries((domain.kind === "mesh" && domain.mesh.groups) || {})
  const [first, ...others] = groups.flatMap(([name, sides]) => (sides.includes(side) && isGiven(name) ? name : []))
  if (first === undefined) return undefined
  const second = others.find((name) => !isEqual(given[first], given[name]))
  if (second === undefined) return given[first]
  const [a, b] = [given[first]!.kind, given[second]!.kind]
  throw new InputError({
    message:
      `${owner}: the sides "${first}" and "${second}" share faces, but their conditions differ ` +
      `(${a === b ? `two of the kind ${a}` : `${a} and ${b}`}). Give both the very same condition, leave one of them ` +
      `to otherwise, or give the shared faces a condition of their own, as "${side}".`,
  })
}
