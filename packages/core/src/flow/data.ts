import { InputError } from "../errors.ts"
import * as Input from "../input.ts"

/** Where and when data is wanted. Coordinates that the domain lacks are 0. */
export interface Place {
  readonly x: number
  readonly y: number
  readonly z: number
  readonly t: number
}

/** A number, or a pure function that gives one. */
export type ScalarData = number | ((place: Place) => number)

/** An array with one number per axis, or a pure function that gives one. */
export type VectorData = readonly number[] | ((place: Place) => readonly number[])

/** The rule of an option that takes `ScalarData`. */
export const scalarData: Input.Rule = Input.rule(
  "a finite number, or a function ({ x, y, z, t }) => number",
  (value) => typeof value === "function" || Number.isFinite(value),
)

/** The rule of an option that takes `VectorData` with one of these lengths. */
export function vectorData(...lengths: readonly number[]): Input.Rule {
  return Input.rule(
    `an array of ${lengths.join(" or ")} finite numbers, or a function ({ x, y, z, t }) => […] that gives one`,
    (value) =>
      typeof value === "function" ||
      (Array.isArray(value) && lengths.includes(value.length) && Array.from(value).every(Number.isFinite)),
  )
}

/** A user's data, checked at every evaluation. */
export interface Sampler {
  /** What the user calls it, for messages. */
  readonly name: string
  readonly components: number
  /** The value, if the user gave a constant. */
  readonly constant?: readonly number[]
  /** Whether any evaluation so far has read `t`. */
  readonly usesTime: boolean
  /** The components at a place. The array is reused by the next call. Throws an `InputError` for a bad value. */
  at(x: number, y: number, z: number, t: number): Float64Array
}

const ofTests = " For a < b, write a - b where the sign counts, as in a level set, and otherwise a < b ? 1 : 0."

/** Wraps a constant or a function. `length` is the length of its arrays; a scalar has none. */
export function makeSampler(name: string, data: ScalarData | VectorData, length?: number, factor = 1): Sampler {
  const components = length ?? 1
  const values = new Float64Array(components)
  if (typeof data !== "function") {
    const constant = [data].flat().map((value) => factor * value)
    const at = (): Float64Array => (values.set(constant), values)
    return { name, components, constant, usesTime: false, at }
  }

  let time = 0
  const place = {
    x: 0,
    y: 0,
    z: 0,
    // Sampling cannot show that a function is steady; watching this getter can.
    get t(): number {
      sampler.usesTime = true
      return time
    },
  }

  function refuse(what: string, hint = ""): never {
    const expected = length === undefined ? "a finite number" : `an array of ${length} finite numbers`
    const where = `x = ${place.x}, y = ${place.y}, z = ${place.z}, t = ${time}`
    throw new InputError({ message: `${name} ${what} at ${where}; it must give ${expected}.${hint}` })
  }

  function at(x: number, y: number, z: number, t: number): Float64Array {
    place.x = x
    place.y = y
    place.z = z
    time = t
    let result: unknown
    try {
      result = (data as (place: Place) => unknown)(place)
    } catch (error) {
      refuse(`threw "${error instanceof Error ? error.message : String(error)}"`)
    }
    const list = result as ArrayLike<unknown> | undefined
    if (length !== undefined && list?.length !== length) refuse(`gave ${Input.show(result)}`)
    for (let c = 0; c < components; c++) {
      const value = length === undefined ? result : list![c]
      if (!Number.isFinite(value)) refuse(`gave ${Input.show(result)}`, typeof value === "boolean" ? ofTests : "")
      values[c] = factor * (value as number)
    }
    return values
  }

  const sampler = { name, components, usesTime: false, at }
  return sampler
}

/** Calls `fill` at the first time, and again only for a new time and only if one of the samplers reads `t`. */
export function onNewTime(
  samplers: readonly Pick<Sampler, "usesTime">[],
  fill: (time: number) => void,
): (time: number) => void {
  let filledAt: number | undefined
  return (time) => {
    if (filledAt === time || (filledAt !== undefined && !samplers.some((sampler) => sampler.usesTime))) return
    fill(time)
    filledAt = time
  }
}
