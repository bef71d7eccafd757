import { invert } from "@leray/mesh"
import { total } from "./integration.ts"

function product(size: number, a: Float64Array, b: Float64Array): Float64Array {
  const result = new Float64Array(size * size)
  for (let i = 0; i < size; i++) {
    for (let k = 0; k < size; k++) {
      for (let j = 0; j < size; j++) result[i * size + j] += a[i * size + k] * b[k * size + j]
    }
  }
  return result
}

/** An upper bound of the eigenvalues of M⁻¹K, which are not negative: (trace (M⁻¹K)⁶⁴)^(1/64). */
export function eigenvalueBound(size: number, mass: Float64Array, stiffness: Float64Array): number {
  const inverse = new Float64Array(size * size)
  invert(size, mass, inverse)
  let power = product(size, inverse, stiffness)
  let bound = 1
  for (let exponent = 1; exponent <= 64; exponent *= 2) {
    const trace = total(power.filter((_, k) => k % (size + 1) === 0))
    bound *= trace ** (1 / exponent)
    const scaled = power.map((entry) => entry / trace)
    power = product(size, scaled, scaled)
  }
  return bound
}
