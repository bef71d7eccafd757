/** The weights that give the polynomial through values at these distinct times, at another time. */
export function lagrangeWeights(times: readonly number[], time: number): number[] {
  return times.map((own) =>
    times.reduce((product, other) => (other === own ? product : (product * (time - other)) / (own - other)), 1),
  )
}
