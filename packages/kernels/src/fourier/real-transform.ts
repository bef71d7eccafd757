import type { Arena } from "../arena.ts"
import { transformModule } from "../generated/transform.ts"
import { planFft, type FftPlan } from "./fft.ts"
import { cosine1, cosine2, cosine4, fourier, sine1, sineFrom, type Recipe } from "./recipes.ts"
import { slotBytes, storeRows, storeWords } from "./tables.ts"

/**
 * The cosine and sine transforms of types I to IV, unnormalized: X_k = 2 Σ x_j cos(…) or 2 Σ x_j sin(…), where a
 * sample on a point of even symmetry counts half. `"fourier"` gives twice the real part of Σ x_j exp(−2πi jk/n) at
 * k ≤ n/2, and twice its imaginary part at n − k.
 */
export type TransformKind = "fourier" | `${"cosine" | "sine"}${1 | 2 | 3 | 4}`

/**
 * Transforms `lines` lines that start `gap` entries apart. `source` and `target` are the byte addresses of the first
 * line, and may be equal.
 */
export type LineTransform = (source: number, target: number, lines: number, gap: number) => void

/** A real transform of lines of one length and stride. */
export interface RealTransform {
  readonly forward: LineTransform
  /** The inverse, times `gain`. */
  readonly backward: LineTransform
  readonly gain: number
  /** The angle by which the wave of coefficient k advances from one sample to the next. */
  frequency(k: number): number
  /** What a kernel needs: the addresses of the two plans, and the doubles of its work space. */
  readonly plans: { readonly forward: number; readonly backward: number; readonly work: number }
}

/** A transform of one sample takes about as long as this many entries of a vector operation. */
export const transformCost = 3

interface Definition {
  readonly recipe: (n: number) => Recipe
  /** The direction that runs the recipe in reverse. A transform with none is its own inverse. */
  readonly reversed?: "forward" | "backward"
  /** The frequency of coefficient k, over π. */
  readonly frequency: (k: number, n: number) => number
}

const sine2 = (n: number): Recipe => sineFrom(cosine2(n))
const quarterWaves = (k: number, n: number): number => (k + 0.5) / n

const definitions: Record<TransformKind, Definition> = {
  fourier: { recipe: fourier, reversed: "backward", frequency: (k, n) => (2 * Math.min(k, n - k)) / n },
  cosine1: { recipe: cosine1, frequency: (k, n) => k / Math.max(1, n - 1) },
  cosine2: { recipe: cosine2, reversed: "backward", frequency: (k, n) => k / n },
  cosine3: { recipe: cosine2, reversed: "forward", frequency: quarterWaves },
  cosine4: { recipe: cosine4, frequency: quarterWaves },
  sine1: { recipe: sine1, frequency: (k, n) => (k + 1) / (n + 1) },
  sine2: { recipe: sine2, reversed: "backward", frequency: (k, n) => (k + 1) / n },
  sine3: { recipe: sine2, reversed: "forward", frequency: quarterWaves },
  sine4: { recipe: (n) => sineFrom(cosine4(n)), frequency: quarterWaves },
}

function storePlan(
  arena: Arena,
  recipe: Recipe,
  fft: FftPlan,
  count: number,
  stride: number,
  reversed: boolean,
): number {
  const [sampleSlots, binSlots] = reversed ? [fft.output, fft.input] : [fft.input, fft.output]
  const samples = recipe.samples.map(({ index, place, weight }) => ({
    offsets: [8 * stride * index, slotBytes * sampleSlots[place]],
    factor: weight,
  }))
  const pairs = recipe.pairs.map(({ bin, mirror, first, second, rotation }) => ({
    offsets: [slotBytes * binSlots[bin], slotBytes * binSlots[mirror], 8 * stride * first, 8 * stride * second],
    factor: rotation,
  }))
  const weighted = samples.some(({ factor }) => factor[0] !== 1 || factor[1] !== 0)
  return storeWords(arena, [
    ...[fft.address, Number(reversed), Number(weighted), Number(recipe.rotated)],
    ...[storeRows(arena, samples), samples.length, storeRows(arena, pairs), pairs.length],
    stride === 1 ? 8 * count : 0,
  ])
}

/** Plans a transform of `count` samples that lie `stride` entries apart. Any count from 1 up costs O(n log n). */
export function realTransform(arena: Arena, kind: TransformKind, count: number, stride: number): RealTransform {
  const definition = definitions[kind]
  const recipe = definition.recipe(count)
  const fft = planFft(arena, recipe.samples.length)
  const plans = {
    forward: storePlan(arena, recipe, fft, count, stride, definition.reversed === "forward"),
    backward: storePlan(arena, recipe, fft, count, stride, definition.reversed === "backward"),
    work: 4 * fft.slots,
  }
  const kernel = arena.shared(transformModule, "realTransform", plans.work)

  function direction(plan: number): LineTransform {
    return (source, target, lines, gap) =>
      kernel(Math.ceil(lines / 4), transformCost * lines * count, plan, source, target, lines, 8 * gap)
  }

  return {
    plans,
    forward: direction(plans.forward),
    backward: direction(plans.backward),
    gain: kind === "cosine1" || kind === "sine1" ? recipe.samples.length : 2 * count,
    frequency: (k) => Math.PI * definition.frequency(k, count),
  }
}
