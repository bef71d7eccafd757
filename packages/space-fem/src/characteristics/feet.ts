// The value of a velocity at the foot of the straight path that ends at a point.
//
// A path may have come in through a side that gives the velocity g, a time r after it began. The value at its foot is
// then g − r a, where g is taken at the place and time of entry and a is the fluid's acceleration. That keeps the
// second order. Extrapolating the field itself beyond the side does too, but is unstable at large steps, so it is done
// only while no acceleration is known. On any other side, the path takes the field's value where it entered.

import type { Paths, Problem, Sampler, Vector } from "@leray/core"
import { walker } from "@leray/mesh"
import type { FieldShape } from "../nodes.ts"
import { polynomialsOf } from "./polynomials.ts"

/** Follows paths back. Nothing here allocates after set-up. */
export interface Feet {
  /** Three components of the value that `follow` found. */
  readonly value: Float64Array
  prepare(field: Vector): void
  /**
   * For the point that starts at `points[at]`, in a cell that is counted through all blocks. Its acceleration starts
   * at `entry`.
   */
  follow(cell: number, points: Float64Array, at: number, paths: Paths, entry: number): void
}

/** The iteration ends early once its relative change is this small. */
const settled = 1e-12

/** Sets up the paths of a velocity. */
export function makeFeet(shape: FieldShape, { conditions }: Problem): Feet {
  const { mesh } = shape.nodes
  const { dimension } = mesh
  const walk = walker(mesh)
  const { expand, evaluate } = polynomialsOf(shape)
  const inflows = Object.keys(mesh.sides)
    .map((side) => conditions[side])
    .map((condition) => (condition.kind === "velocity" ? condition.data : undefined))
  // `back` leads from the point to its foot.
  const [value, inner, back, step] = [0, 1, 2, 3].map(() => new Float64Array(3))

  const read = (out: Float64Array): void => evaluate(walk.cell, walk.locate(), out)

  /** Along the line through the place of entry and one that is up to a path's length further in. */
  function extrapolate(): void {
    const outside = 1 - walk.share[0]
    if (outside === 0) return
    for (let c = 0; c < 3; c++) step[c] = -back[c]
    walk.move(step)
    read(inner)
    const slope = outside / Math.max(walk.share[0], outside)
    for (let c = 0; c < 3; c++) value[c] += slope * (value[c] - inner[c])
  }

  function enter(data: Sampler, { end, duration, acceleration }: Paths, entry: number): void {
    const place = walk.position()
    const given = data.at(place[0], place[1], place[2], end - walk.share[0] * duration)
    const outside = (1 - walk.share[0]) * duration
    for (let c = 0; c < dimension; c++) value[c] = given[c] - outside * acceleration![entry + c]
  }

  function follow(cell: number, points: Float64Array, at: number, paths: Paths, entry: number): void {
    const { duration, carrier } = paths
    walk.place(cell, points, at)
    if (carrier) {
      const given = carrier.at(points[at], points[at + 1], points[at + 2], paths.end)
      for (let c = 0; c < dimension; c++) value[c] = given[c]
    } else read(value)
    back[0] = back[1] = back[2] = 0
    let inside = true
    let length = 0
    let longest = Infinity
    for (let pass = 0, passes = carrier ? 1 : paths.iterations; pass < passes; pass++) {
      let change = 0
      for (let c = 0; c < 3; c++) {
        step[c] = -duration * value[c] - back[c]
        change += step[c] * step[c]
      }
      change = Math.sqrt(change)
      if (pass === 0) length = change
      if (!carrier && change <= settled * length) return
      const share = change > longest ? longest / change : 1
      longest = paths.contraction * share * change
      for (let c = 0; c < 3; c++) {
        step[c] *= share
        back[c] += step[c]
      }
      // The search starts from the last foot. Only if a side is in the way must it start from the point again.
      inside &&= walk.move(step)
      if (!inside && pass > 0) {
        walk.place(cell, points, at)
        inside = walk.move(back)
      }
      const inflow = inside ? undefined : inflows[walk.side]
      if (inflow && paths.acceleration) enter(inflow, paths, entry)
      else read(value)
      if (inflow && !paths.acceleration) extrapolate()
    }
  }

  return { value, prepare: expand, follow }
}
