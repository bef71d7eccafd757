// Hand-made problems, and the plain stencil that checks their solutions.

import type { LinearProblem, SeparableAxis, SeparableBlock } from "@leray/core"
import { vectorOps, type Arena } from "@leray/kernels"
import { fft } from "../src/index.ts"

export type Ends = Pick<SeparableAxis, "centring" | "low" | "high">
export type Axis = Omit<SeparableAxis, "stride">

export const everyEnds: Ends[] = (["cell", "node"] as const).flatMap((centring): Ends[] => [
  { centring, low: "periodic", high: "periodic" },
  { centring, low: "slope", high: "slope" },
  { centring, low: "slope", high: "value" },
  { centring, low: "value", high: "slope" },
  { centring, low: "value", high: "value" },
])

/** A block with one ghost layer, from `start` to `end`. */
export function padded(shape: readonly Axis[], start = 0): SeparableBlock & { end: number } {
  let size = 1
  let offset = start
  const axes = shape.map((axis) => {
    const stride = size
    offset += stride
    size *= axis.count + 2
    return { ...axis, stride }
  })
  return { offset, axes, end: start + size }
}

/** The solver of weights[0] u − weights[1] Δu. */
export function solverOf(arena: Arena, blocks: readonly SeparableBlock[], weights: number[]) {
  const separable = () => ({ blocks, identity: [1, 0], diffusion: [0, 1] })
  const problem = { name: "the test equation", weights, separable } as unknown as LinearProblem
  return fft().build({ arena, vectors: vectorOps(arena), problem })
}

/** Each unknown's index in the vector, and its place on each axis. */
export function unknownsOf({ offset, axes }: SeparableBlock): { at: number; place: number[] }[] {
  let unknowns = [{ at: offset, place: [] as number[] }]
  for (const { count, stride } of axes) {
    unknowns = unknowns.flatMap(({ at, place }) =>
      Array.from({ length: count }, (_, i) => ({ at: at + i * stride, place: [...place, i] })),
    )
  }
  return unknowns
}

function neighbour(u: Float64Array, at: number, axis: SeparableAxis, i: number, side: -1 | 1): number {
  const { count, stride, centring } = axis
  if (i + side >= 0 && i + side < count) return u[at + side * stride]
  const end = side < 0 ? axis.low : axis.high
  if (end === "periodic") return u[at - side * (count - 1) * stride]
  if (centring === "cell") return end === "slope" ? u[at] : -u[at]
  if (end === "value") return 0
  // The mirror image of the neighbour on the other side.
  if (count > 1) return u[at - side * stride]
  return axis.low === axis.high ? u[at] : 0
}

/** The largest residual, over the size of the terms. A singular problem's load first loses its mean. */
export function residual(block: SeparableBlock, [alpha, beta]: number[], load: Float64Array, u: Float64Array): number {
  const { axes } = block
  const unknowns = unknownsOf(block)
  let mean = 0
  if (alpha === 0 && axes.every(({ low, high }) => low !== "value" && high !== "value")) {
    const share = ({ centring, low, count }: SeparableAxis, i: number) =>
      centring === "node" && low === "slope" && (i === 0 || i === count - 1) ? 0.5 : 1
    const volumes = unknowns.map(({ place }) => axes.reduce((volume, axis, d) => volume * share(axis, place[d]), 1))
    mean = unknowns.reduce((sum, { at }, n) => sum + volumes[n] * load[at], 0) / volumes.reduce((a, b) => a + b)
  }
  const norm = axes.reduce((sum, { spacing }) => sum + Math.abs(4 * beta) / spacing ** 2, Math.abs(alpha))
  let largest = 0
  let size = 0
  for (const { at, place } of unknowns) {
    let applied = alpha * u[at]
    axes.forEach((axis, d) => {
      const difference = neighbour(u, at, axis, place[d], -1) - 2 * u[at] + neighbour(u, at, axis, place[d], 1)
      applied -= (beta * difference) / axis.spacing ** 2
    })
    largest = Math.max(largest, Math.abs(applied - (load[at] - mean)))
    size = Math.max(size, Math.abs(load[at]), norm * Math.abs(u[at]))
  }
  return largest / size
}
