// Upwind convection at the interface, as a correction of the central one.
//
// With the speed F at which fluid enters a face's control volume from a neighbour, central convection of a solenoidal
// field is the rate Σ ½ F (u′ − u)/h. Here a face mixes with the mass that enters it, m = max(F, 0) ρ′/h, at the rate
// Σ m (u′ − u) / (ρ + 2 δt Σ m). The second term keeps Adams–Bashforth stable where heavy fluid enters a light face.

import { addOneRate, bandEnd, bandStart, cellStride, componentOf, densityRise, dimensionOf } from "./shared/cells"
import { faceStride, fractionOf, overSpacing } from "./shared/cells"

/** The density on the face between the cell at `c` and the one before it. */
// @inline
function densityAt(grid: usize, c: usize, back: usize): f64 {
  return 1 + (densityRise(grid) * (load<f64>(c) + load<f64>(c - back))) / 2
}

/** Whether C varies over a face's two cells and those beside them. */
function isAtInterface(grid: usize, c: usize, axis: i32): bool {
  const own = load<f64>(c)
  const before = c - cellStride(grid, axis)
  for (let other = 0; other < dimensionOf(grid); other++) {
    const s = other === axis ? 0 : cellStride(grid, other)
    if (load<f64>(c - s) !== own || load<f64>(c + s) !== own) return true
    if (load<f64>(before - s) !== own || load<f64>(before + s) !== own) return true
  }
  return false
}

/** The correction, on the low faces of the band's cells. */
// prettier-ignore
export function addUpwinding(
  grid: usize, u: usize, step: f64, a: f64, out: usize, stored: usize, from: i32, to: i32,
): void {
  for (let plane = from; plane < to; plane++) {
    for (let entry = bandStart(grid, plane); entry < bandEnd(grid, plane); entry += 8) {
      const c = fractionOf(grid) + load<u32>(entry)
      for (let axis = 0; axis < dimensionOf(grid); axis++) {
        if (!isAtInterface(grid, c, axis)) continue
        const face = componentOf(grid, axis) + load<u32>(entry, 4)
        const back = cellStride(grid, axis)
        let central: f64 = 0
        let masses: f64 = 0
        let momentum: f64 = 0
        for (let side = 0; side < 2 * dimensionOf(grid); side++) {
          const across = side >> 1
          const outward = side & 1 ? 1 : -1
          const stride = faceStride(grid, across)
          const carrier = u + componentOf(grid, across) + load<u32>(entry, 4) + (side & 1) * stride
          const speed = (load<f64>(carrier) + load<f64>(carrier - faceStride(grid, axis))) / 2
          const entering = -outward * speed * overSpacing(grid, across)
          const change = load<f64>(u + face + outward * stride) - load<f64>(u + face)
          const mass = max(entering, 0) * densityAt(grid, c + outward * cellStride(grid, across), back)
          central += (entering * change) / 2
          masses += mass
          momentum += mass * change
        }
        addOneRate(momentum / (densityAt(grid, c, back) + 2 * step * masses) - central, a, out, stored, face)
      }
    }
  }
}
