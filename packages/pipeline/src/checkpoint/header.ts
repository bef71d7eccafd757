import type { SavedClock } from "../plan/clock.ts"
import type { ArrayEntry } from "../plan/saved.ts"
import type { Identity } from "./identity.ts"

/** The JSON part of a checkpoint. A reader passes over keys that it does not know. */
export interface CheckpointHeader {
  readonly identity: Identity
  readonly clock: SavedClock
  /** The checksum of the flow's data, if the run is to become steady. */
  readonly data?: number | undefined
  /** Whether the fields of this moment belong to the run's frames. */
  readonly hasFrame: boolean
  readonly secondsPerStep: number
  /** In the order in which they follow the header. */
  readonly arrays: readonly ArrayEntry[]
}

type Test = (value: unknown) => boolean

const isText: Test = (value) => typeof value === "string"
const isCount: Test = (value) => Number.isSafeInteger(value) && (value as number) >= 0
const isSize: Test = (value) => Number.isFinite(value) && (value as number) >= 0
const isObject: Test = (value) => typeof value === "object" && value !== null && !Array.isArray(value)

const optional =
  (test: Test): Test =>
  (value) =>
    value === undefined || test(value)
const listOf =
  (test: Test): Test =>
  (value) =>
    Array.isArray(value) && value.every(test)
const recordOf =
  (test: Test): Test =>
  (value) =>
    isObject(value) && Object.values(value as object).every(test)

function objectOf(tests: Readonly<Record<string, Test>>): Test {
  const has = (value: unknown, key: string): boolean => tests[key]((value as Record<string, unknown>)[key])
  return (value) => isObject(value) && Object.keys(tests).every((key) => has(value, key))
}

const words = recordOf(isText)
const blocks = optional(listOf(listOf(isCount)))

const hasShape = objectOf({
  identity: objectOf({ scheme: words, grid: words, places: listOf(Number.isFinite), fluid: words }),
  clock: objectOf({ steps: isCount, tick: isCount, time: isSize, substep: isCount, sizes: listOf(isSize) }),
  data: optional(isCount),
  hasFrame: (value) => typeof value === "boolean",
  secondsPerStep: isSize,
  arrays: listOf(objectOf({ name: isText, length: isCount, layout: optional(isText), blocks })),
})

/** The header that a text holds, or nothing if it holds none. */
export function parseHeader(text: string): CheckpointHeader | undefined {
  try {
    const header = JSON.parse(text) as CheckpointHeader
    const isWhole = hasShape(header) && new Set(header.arrays.map(({ name }) => name)).size === header.arrays.length
    return isWhole ? header : undefined
  } catch {
    return undefined
  }
}
