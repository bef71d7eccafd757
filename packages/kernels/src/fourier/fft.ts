// Plans the complex transform X_k = Σ x_j exp(−2πi jk/n) of any length, by the cheapest of three methods.

import type { Arena } from "../arena.ts"
import { transformModule } from "../generated/transform.ts"
import { costOfPasses, factorize, planPasses, type Passes } from "./passes.ts"
import { root, slotBytes, storeRows, storeWords, tabulate, type Complex } from "./tables.ts"

/** A plan for the kernel `complexTransform`. */
export interface FftPlan {
  readonly address: number
  /** The slot of the work space that takes each x_j. */
  readonly input: readonly number[]
  /** The slot that gets each X_k. */
  readonly output: readonly number[]
  /** The size of the work space. */
  readonly slots: number
}

const methods = { direct: 0, rader: 1, bluestein: 2 }

function direct(arena: Arena, { table, input, output, spare }: Passes): FftPlan {
  const address = storeWords(arena, [methods.direct, table, input.length])
  return { address, input, output, slots: input.length + spare }
}

function move(from: number, to: number, factor: Complex) {
  return { offsets: [from * slotBytes, to * slotBytes], factor }
}

/** The table that multiplies by the spectrum of `filter`. One more transform gives the convolution, reversed. */
function storeFilter(arena: Arena, passes: Passes, filter: readonly Complex[]): number {
  const { length } = filter
  const { address, input, output, slots } = direct(arena, passes)
  const work = arena.vector(4 * slots)
  filter.forEach(([re, im], j) => work.set([re / length, 0, im / length], 4 * input[j]))
  arena.kernels(transformModule).complexTransform(address, work.byteOffset)
  const rows = output.map((slot, k) => move(slot, input[k], [work[4 * slot], work[4 * slot + 2]]))
  return storeRows(arena, rows)
}

/** 1, g, g², … modulo a prime, for the least g whose powers reach every residue but 0. */
function powersOfGenerator(prime: number): number[] {
  for (let generator = 2; ; generator++) {
    const powers = [1]
    for (let power = generator; power !== 1; power = (power * generator) % prime) powers.push(power)
    if (powers.length === prime - 1) return powers
  }
}

/** For a prime n, indices in the order of a generator's powers make a convolution of length n − 1 (Rader 1968). */
function rader(arena: Arena, length: number): FftPlan {
  const period = length - 1
  const passes = planPasses(arena, period)
  const powers = powersOfGenerator(length)
  const filter = tabulate(period, (p) => root(-powers[(period - p) % period], length))
  const input = tabulate(length, () => 2 * period)
  const output = [...input]
  powers.forEach((index, p) => {
    input[index] = passes.input[p]
    output[index] = period + passes.output[p]
  })
  const address = storeWords(arena, [methods.rader, passes.table, period, storeFilter(arena, passes, filter)])
  return { address, input, output, slots: 2 * period + 1 + passes.spare }
}

/** 2jk = j² + k² − (k − j)² makes a convolution with a chirp, of any period from 2n − 1 up (Bluestein 1970). */
function bluestein(arena: Arena, length: number, period: number): FftPlan {
  const passes = planPasses(arena, period)
  const chirp = tabulate(length, (j) => root(-((j * j) % (2 * length)), 2 * length))
  const filter = tabulate(period, (j): Complex => {
    const [re, im] = chirp[Math.min(j, period - j)] ?? [0, 0]
    return [re, -im]
  })
  const before = chirp.map((factor, j) => move(j, passes.input[j], factor))
  const after = chirp.map((factor, k) => move(passes.output[(period - k) % period], k, factor))
  const address = storeWords(arena, [
    ...[methods.bluestein, passes.table, period, storeFilter(arena, passes, filter)],
    ...[length, storeRows(arena, before), storeRows(arena, after)],
  ])
  const places = tabulate(length, (j) => 2 * period + j)
  return { address, input: places, output: places, slots: 2 * period + Math.max(length, passes.spare) }
}

/** Plans the transform of a length. The choice rests on a model, not on timing, so results are repeatable. */
export function planFft(arena: Arena, length: number): FftPlan {
  const convolution = (period: number): number => 2 * costOfPasses(period) + period
  let period = 2 * length - 1
  for (let longer = period + 1; longer < 3 * length; longer++) {
    if (convolution(longer) < convolution(period)) period = longer
  }
  const byChirp = convolution(period) + period / 2 + 2 * length
  const byGenerator = length > 2 && factorize(length).has(length) ? convolution(length - 1) : Infinity
  if (costOfPasses(length) <= Math.min(byChirp, byGenerator)) return direct(arena, planPasses(arena, length))
  return byGenerator <= byChirp ? rader(arena, length) : bluestein(arena, length, period)
}
