// Smooth fields on the unit square, with their derivatives. All repeat, and the velocities vanish on its sides.

import { makeSampler, type Flow, type Layout, type Place, type Vector } from "@leray/core"
import { fitOrder, orderSlack, type Level } from "../order.ts"
import { atLeast, atMost, skipped, type Finding } from "../result.ts"
import { square, viscosity } from "./boxes.ts"
import { onBench, refusal, type Bench, type Host } from "./host.ts"

const { sin, cos } = Math
const k = 2 * Math.PI

/** Components at a place. */
export type Formula = (place: Pick<Place, "x" | "y">) => number[]

/** The derivatives of orders 0 to 3 of (1 − cos kx)(1 + a sin kx), which vanishes at both ends with its slope. */
function bump(x: number, a: number): number[] {
  return [0, 1, 2, 3].map((n) => {
    const angle = (waves: number): number => waves * k * x + (n * Math.PI) / 2
    return Number(n === 0) + k ** n * (a * sin(angle(1)) - cos(angle(1)) - 2 ** (n - 1) * a * sin(angle(2)))
  })
}

/** ∂ˣⁱ ∂ʸʲ of the curl of a product of bumps. */
function swirl({ x, y }: Pick<Place, "x" | "y">, i = 0, j = 0): number[] {
  const [f, g] = [bump(x, 0.5), bump(y, -0.3)]
  return [(f[i] * g[j + 1]) / 10, (-f[i + 1] * g[j]) / 10]
}

/** The fields. `velocity` is solenoidal, and `test` is not. */
export const smooth = {
  velocity: (place) => swirl(place),
  convection(place) {
    const [u, v] = swirl(place)
    return [0, 1].map((c) => u * swirl(place, 1, 0)[c] + v * swirl(place, 0, 1)[c])
  },
  viscosity: (place) => [0, 1].map((c) => -viscosity * (swirl(place, 2, 0)[c] + swirl(place, 0, 2)[c])),
  test: ({ x, y }) => [sin(k * x) * bump(y, 0.8)[0], bump(x, -0.4)[0] * (sin(k * y) + 1 - cos(k * y))],
  pressure: ({ x, y }) => [cos(k * x + 0.4) + sin(k * (x + y) + 1)],
  gradient: ({ x, y }) => [-k * sin(k * x + 0.4) + k * cos(k * (x + y) + 1), k * cos(k * (x + y) + 1)],
} satisfies Record<string, Formula>

function samplerOf({ reader }: Layout, formula: Formula): ReturnType<typeof makeSampler> {
  const name = "A smooth field"
  return reader.components === 1 ? makeSampler(name, (place) => formula(place)[0]) : makeSampler(name, formula, 2)
}

/** The interpolant of a formula. */
export function interpolant(bench: Bench, layout: Layout, formula: Formula): Vector {
  const field = bench.zeros(layout)
  layout.interpolate(samplerOf(layout, formula), 0, field)
  return field
}

/** The load of a formula. */
export function loadOf(bench: Bench, layout: Layout, formula: Formula): Vector {
  const load = bench.zeros(layout)
  layout.load(samplerOf(layout, formula), 0, load)
  return load
}

/** The unit square as the host takes it: with walls, or else periodic. */
export function squareFor(host: Host, cells: number): Flow | undefined {
  return [square(cells, false), square(cells, true)].find((flow) => refusal(host, flow) === undefined)
}

/** The finding where a host takes no square at all. */
export function noSquare(host: Host): Finding {
  return skipped(`The unit square is refused. ${refusal(host, square(16, false))}`)
}

/** An error on three grids, or nothing if the host takes none. Elements of higher degree need half the cells. */
export async function refined(host: Host, error: (bench: Bench) => number): Promise<Level[] | undefined> {
  const coarsest = host.space.traits.order >= 3 && squareFor(host, 4) ? 8 : 16
  const levels: Level[] = []
  for (const cells of [coarsest, 2 * coarsest, 4 * coarsest]) {
    const flow = squareFor(host, cells)
    if (!flow) return undefined
    levels.push({ size: 1 / cells, error: await onBench(host, flow, error) })
  }
  return levels
}

/** Passes if a relative error is round-off, or falls at first order or faster between all levels. */
export async function vanishes(host: Host, error: (bench: Bench) => number, what: string): Promise<Finding> {
  const levels = await refined(host, error)
  if (!levels) return noSquare(host)
  const note = `${what}: ${levels.map((level) => level.error.toExponential(1)).join(", ")}`
  const finest = levels.at(-1)!.error
  if (finest <= 1e-11) return atMost(finest, 1e-11, note)
  return atLeast(Math.min(...fitOrder(levels).slopes), 1 - orderSlack, `the least order of ${note}`)
}
