import { Input } from "@leray/core"
import type { WaveletFamily } from "./basis/family.ts"
import type { Widths } from "./basis/filters.ts"

/** Which wavelets to use. */
export interface BasisOptions {
  /** The default is `"cubic"`. */
  readonly family?: WaveletFamily | undefined
  /** How many points from their centre the filters reach: one number for all, or `Infinity`. The default is 40. */
  readonly width?: number | Widths | undefined
}

const isWidth = (value: unknown): boolean => value === Infinity || (Number.isInteger(value) && Number(value) >= 4)
const expected = "a whole number, 4 or more, or Infinity"
const reach = Input.rule(expected, isWidth)

/** Checks the options of a basis together with the `others` of their owner, and fills in the defaults. */
export function resolveBasis(
  owner: string,
  options: BasisOptions,
  others: Input.Fields,
): { readonly family: WaveletFamily; readonly widths: Widths } {
  const isObject = (value: unknown): boolean => typeof value === "object" && value !== null
  const fields = {
    family: Input.optional(Input.oneOf("cubic", "quintic", "meyer")),
    width: Input.optional(
      Input.rule(`${expected}; or { analysis, operator, synthesis }`, (value) => isWidth(value) || isObject(value)),
    ),
  }
  Input.checkOptions(owner, { ...fields, ...others }, options)
  const { family = "cubic", width = 40 } = options
  if (typeof width === "number") return { family, widths: { analysis: width, operator: width, synthesis: width } }
  Input.checkOptions(`${owner}: width`, { analysis: reach, operator: reach, synthesis: reach }, width)
  return { family, widths: width }
}
