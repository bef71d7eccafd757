// The map of the significant coefficients (Kadri Harouna and Perrier 2015, figure 4.6).

import type { Diagram, DiagramAxis, FieldReader } from "@leray/core"
import { range } from "../line/rows.ts"
import type { Bases, Grid } from "../space/grid.ts"
import { makeSolenoidal, plainMass } from "../stream/solenoidal.ts"
import { expand, withGrid, type Expansion } from "./expansion.ts"

/** A wavelet is significant if it carries this share of the velocity's L² norm, unless the user says otherwise. */
export const defaultThreshold = 1e-4

/** The sizes of the chosen coefficients, relative to `norm`, sorted by level and then by place along each axis. */
export function coefficientMap(
  grid: Grid,
  expansion: Expansion,
  norm: number,
  chosen: (entry: number) => boolean,
): Diagram {
  const { sizes, transform } = expansion
  const [x, y] = grid.stream.factors.map(({ splines, dropped: [low, high] }, axis): DiagramAxis => {
    const levels = transform.levels[axis].map(({ start, coarse }) => ({
      start: start - low,
      label: String(Math.log2(coarse.line.cells)),
    }))
    const bands = [{ start: 0, label: "" }, ...levels]
    return { title: `level along ${"xy"[axis]}`, count: splines.count - low - high, bands }
  })
  const [left, bottom] = grid.stream.factors.map(({ dropped }) => dropped[0])
  const entries = range(y.count).flatMap((j) => range(x.count).map((i) => left + i + grid.stride * (bottom + j)))
  const values = Float64Array.from(entries, (entry) => (chosen(entry) ? sizes[entry] / norm : 0))
  const caption = `${entries.filter(chosen).length} of ${values.length} wavelet coefficients are significant`
  return { name: "coefficients", caption, quantity: "share of the norm", x, y, values }
}

function mapOf(grid: Grid, field: Float64Array): Diagram {
  const [velocity, load] = [0, 1].map(() => grid.sweeps.arena.vector(2 * grid.sweeps.size))
  const { add, solve, psi } = makeSolenoidal(grid, "cg")
  velocity.set(field)
  add(plainMass, velocity, 1, load)
  const norm = Math.sqrt(grid.vectors.dot(load, velocity))
  solve(plainMass, load, velocity, velocity)
  const expansion = expand(grid, psi)
  return coefficientMap(grid, expansion, norm, (entry) => expansion.sizes[entry] > defaultThreshold * norm)
}

/** A reader of velocities that can also draw their coefficients. */
export function withCoefficientMap(bases: Bases, reader: FieldReader): FieldReader {
  return { ...reader, diagrams: (field) => [withGrid(bases, (grid) => mapOf(grid, field))] }
}
