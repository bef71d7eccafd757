// Convection along one axis. The numbers of the forms are those of `formCodes`.

export const NONE = 0
export const ADVECTIVE = 1
export const DIVERGENCE = 2
export const SKEW = 3

/** The factor, over h, that `transport` leaves out. */
// @inline
export function factorOf(form: i32): f64 {
  return form === ADVECTIVE ? 0.125 : 0.25
}

/**
 * `low`, `centre` and `high` are the values u⁻, u and u⁺ along the axis. `wLow` and `wHigh` are twice the carrier's
 * values w⁻ and w⁺ on the two faces of the control volume.
 *
 *     advective:   ½(w⁻ + w⁺) (u⁺ − u⁻) / 2h          Hou and Wetton 1993, (31) and (32)
 *     divergence:  (w⁺ (u + u⁺) − w⁻ (u + u⁻)) / 2h    Harlow and Welch 1965
 *     skew:        (w⁺ u⁺ − w⁻ u⁻) / 2h                Piacsek and Williams 1970
 */
// @inline
export function transport(form: i32, wLow: v128, wHigh: v128, low: v128, centre: v128, high: v128): v128 {
  if (form === ADVECTIVE) return f64x2.mul(f64x2.add(wLow, wHigh), f64x2.sub(high, low))
  if (form === SKEW) return f64x2.sub(f64x2.mul(wHigh, high), f64x2.mul(wLow, low))
  return f64x2.sub(f64x2.mul(wHigh, f64x2.add(centre, high)), f64x2.mul(wLow, f64x2.add(centre, low)))
}

/** Twice the carrier on a face of a control volume: the sum of the two values beside that face. */
// @inline
export function carrierAt(address: usize, back: usize): v128 {
  return f64x2.add(v128.load(address), v128.load(address - back))
}
