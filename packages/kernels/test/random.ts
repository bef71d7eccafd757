/** Fills an array with repeatable numbers between −1 and 1 (the generator of Park and Miller 1988). */
export function randomize<Values extends Float64Array>(values: Values, seed = 1): Values {
  let state = 12_345 + 7919 * seed
  for (let i = 0; i < values.length; i++) {
    state = (state * 48_271) % 2_147_483_647
    values[i] = state / 2 ** 30 - 1
  }
  return values
}
