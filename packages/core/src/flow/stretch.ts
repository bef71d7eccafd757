// Laws that crowd the cells of a box. Each is a smooth increasing map of [0, 1] onto itself.

import * as Input from "../input.ts"

/** An increasing map of [0, 1] onto itself. Grid line i of n lies at the fraction `law(i / n)` of its axis. */
export type StretchLaw = (s: number) => number

/** The laws of the axes whose cells are not even. */
export interface Stretch {
  readonly x?: StretchLaw | undefined
  readonly y?: StretchLaw | undefined
  readonly z?: StretchLaw | undefined
}

/** Where a law puts the narrowest cells. */
export interface StretchOptions {
  /** The low end of the axis, the high end, or both, which is the default. */
  readonly toward?: "low" | "high" | "both" | undefined
}

/** Turns a law that crowds toward 0 to the ends that the options name. */
function turned(id: string, options: StretchOptions, law: StretchLaw): StretchLaw {
  Input.checkOptions(id, { toward: Input.optional(Input.oneOf("low", "high", "both")) }, options)
  if (options.toward === "low") return law
  if (options.toward === "high") return (s) => 1 - law(1 - s)
  return (s) => (s <= 0.5 ? law(2 * s) / 2 : 1 - law(2 - 2 * s) / 2)
}

/** Named laws for the `stretch` of `Domain.box`. */
export const Stretch = {
  /** ½ + tanh(γ (2s − 1)) / (2 tanh γ), or one half of that. The widest cell is cosh² γ times the narrowest. */
  tanh(strength: number, options: StretchOptions = {}): StretchLaw {
    Input.check("Stretch.tanh: the strength", Input.positive, strength)
    return turned(
      "Stretch.tanh",
      options,
      (s) => Math.sinh(strength * s) / Math.cosh(strength * (1 - s)) / Math.sinh(strength),
    )
  },

  /** (1 − cos πs) / 2, the points of Chebyshev, or one half of that. The narrowest of n cells shrinks as 1/n². */
  cosine: (options: StretchOptions = {}): StretchLaw =>
    turned("Stretch.cosine", options, (s) => 2 * Math.sin((Math.PI * s) / 4) ** 2),

  /** Each cell is wider than the one before by the same factor. With many cells, the widest is `ratio` times the narrowest. */
  geometric(ratio: number, options: StretchOptions = {}): StretchLaw {
    const aboveOne = Input.rule("a finite number above 1", (value) => Number.isFinite(value) && (value as number) > 1)
    Input.check("Stretch.geometric: the ratio", aboveOne, ratio)
    const rate = Math.log(ratio)
    return turned("Stretch.geometric", options, (s) => Math.expm1(rate * s) / Math.expm1(rate))
  },

  /** A hyperbolic sine that crowds the cells at the fraction `around` of the axis, by default its middle. */
  sinh(strength: number, options: { readonly around?: number | undefined } = {}): StretchLaw {
    const fraction = Input.rule(
      "a number from 0 to 1",
      (value) => typeof value === "number" && value >= 0 && value <= 1,
    )
    Input.check("Stretch.sinh: the strength", Input.positive, strength)
    Input.checkOptions("Stretch.sinh", { around: Input.optional(fraction) }, options)
    const { around = 0.5 } = options
    // x = around + sinh(rate (s − turn)) / scale, with `turn` and `scale` such that 0 and 1 stay in place.
    const rate = 2 * strength
    const turn = Math.log((1 + around * Math.expm1(rate)) / (1 + around * Math.expm1(-rate))) / (2 * rate)
    const [below, above] = [Math.sinh(rate * turn), Math.sinh(rate * (1 - turn))]
    return (s) => (below + Math.sinh(rate * (s - turn))) / (below + above)
  },
}
