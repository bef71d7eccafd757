/** At Re 1000: min u on x = ½, then max v and min v on y = ½ (Botella and Peyret 1998, Comput. Fluids 27, 421–433). */
const extrema = [-0.3885698, 0.3769447, -0.5270771]

/** How far the three extrema of a cavity's fields are from those values. */
export function cavityErrors(fields) {
  const line = Array.from({ length: 4001 }, (_, i) => i / 4000)
  const u = line.map((y) => fields.velocity.at([0.5, y])[0])
  const v = line.map((x) => fields.velocity.at([x, 0.5])[1])
  return [Math.min(...u), Math.max(...v), Math.min(...v)].map((value, i) => Math.abs(value - extrema[i]))
}
