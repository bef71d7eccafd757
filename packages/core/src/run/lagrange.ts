/** The weights that give the polynomial through values at these distinct times, at another time. */
export function lagrangeWeights(times: readonly number[], time: number): number[] {
  return times.map((own) =>
    times.reduce((product, other) => (other === own ? product : (product * (time - other)) / (own - other)), 1),
  )
}

/** The weights of the values at these times in the slope, at the first time, of the polynomial through them. */
export function slopeWeights([now, ...older]: readonly number[]): number[] {
  const weights = older.map((own) =>
    older.reduce(
      (weight, other) => (other === own ? weight : (weight * (now - other)) / (own - other)),
      1 / (own - now),
    ),
  )
  return [-weights.reduce((sum, weight) => sum + weight, 0), ...weights]
}
