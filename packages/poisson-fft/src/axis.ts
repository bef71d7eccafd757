// The three-point second difference along one axis (Schumann and Sweet 1988).

import type { SeparableAxis } from "@leray/core"
import type { TransformKind, TridiagonalLines, Vector } from "@leray/kernels"

/** The transform whose waves are the eigenvectors, by centring, low end and high end. */
const kinds = {
  cell: { slope: { slope: "cosine2", value: "cosine4" }, value: { slope: "sine4", value: "sine2" } },
  node: { slope: { slope: "cosine1", value: "cosine3" }, value: { slope: "sine3", value: "sine1" } },
} as const

/** The transform that makes the second difference diagonal. */
export function transformKind({ centring, low, high }: SeparableAxis): TransformKind {
  return low === "periodic" || high === "periodic" ? "fourier" : kinds[centring][low][high]
}

/** The ends of the axis, as the tridiagonal sweep takes them. */
export function lineEnds({ centring, low, high }: SeparableAxis): TridiagonalLines["ends"] {
  if (low === "periodic" || high === "periodic") return "periodic"
  return [
    { zero: low, centring },
    { zero: high, centring },
  ]
}

/** Makes a line compatible with a singular second difference. A node on an end stands for half a cell. */
export function dropMean({ count, stride, centring, low }: SeparableAxis, vector: Vector, start: number): void {
  const last = start + (count - 1) * stride
  const halves = centring === "node" && low === "slope" && count > 1
  let total = halves ? -(vector[start] + vector[last]) / 2 : 0
  for (let at = start; at <= last; at += stride) total += vector[at]
  const mean = total / (halves ? count - 1 : count)
  for (let at = start; at <= last; at += stride) vector[at] -= mean
}
