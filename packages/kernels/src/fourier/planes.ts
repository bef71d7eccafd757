import type { Arena } from "../arena.ts"
import { transformModule } from "../generated/transform.ts"
import { transformCost, type RealTransform } from "./real-transform.ts"

/** A stack of planes, and the transforms along their axes. An axis without one is left as it is. */
export interface Planes {
  readonly x?: RealTransform | undefined
  readonly y?: RealTransform | undefined
  /** The entries along x, y and z. */
  readonly counts: readonly number[]
  readonly strideY: number
  readonly strideZ: number
}

/** Transforms every plane. `source` and `target` are the byte addresses of the first entry, and may be equal. */
export type PlaneTransform = (direction: "forward" | "backward", source: number, target: number) => void

/** Plans both transforms of each plane as one pass over memory. */
export function planeTransform(arena: Arena, { x, y, counts, strideY, strideZ }: Planes): PlaneTransform {
  const kernel = arena.shared(transformModule, "transformPlanes", Math.max(x?.plans.work ?? 0, y?.plans.work ?? 0))
  const [columns, rows, planes] = counts
  const cost = 2 * transformCost * columns * rows * planes
  return (direction, source, target) => {
    const planX = x?.plans[direction] ?? 0
    const planY = y?.plans[direction] ?? 0
    kernel(planes, cost, planX, planY, source, target, columns, rows, 8 * strideY, 8 * strideZ)
  }
}
