// The diffusive flux of a scalar through a side.
//
// Where the value is given, the residual of the scalar's equation is ∫ κ ∂T/∂n φ, so the fluxes balance the sources.
// At the corner of two such sides, each takes its own integral of the derivative and half of what the residual adds.

import { lazy, type BoxSide, type ScalarLayout, type ScalarProblem } from "@leray/core"
import { rowTimes } from "../line/rows.ts"
import type { Grid } from "../space/grid.ts"
import { entriesAlong, makeGivenFlux, sidesOf } from "./sides.ts"

type Meter = (field: Float64Array, time: number, residual: () => Float64Array) => number

/** Gives the function that takes ∫ ∂T/∂n φ over a side, for the function φ of its corner with another. */
function slopeAtCorner({ stream, stride }: Grid, side: BoxSide, other: BoxSide): (field: Float64Array) => number {
  const [x, y] = stream.factors.map(({ splines }, axis) => {
    if (axis === side.axis) return splines.slopes([side.high ? splines.line.cells : 0])[0]
    return splines.mass()[other.high ? splines.count - 1 : 0]
  })
  const outward = side.high ? 1 : -1
  return (field) => outward * [...y].reduce((sum, [j, weight]) => sum + weight * rowTimes(x, field, stride * j), 0)
}

function residualMeter(grid: Grid, problem: ScalarProblem, side: BoxSide): Meter {
  const entries = entriesAlong(grid, side)
  const corners = sidesOf(grid, problem, "value")
    .filter(({ axis }) => axis !== side.axis)
    .map((other) => ({
      entry: entries.at(other.high ? -1 : 0)!,
      own: slopeAtCorner(grid, side, other),
      others: slopeAtCorner(grid, other, side),
    }))
  return (field, _time, residual) => {
    const load = residual()
    let inflow = entries.reduce((sum, entry) => sum + load[entry], 0)
    for (const { entry, own, others } of corners) {
      inflow += (problem.diffusivity * (own(field) - others(field)) - load[entry]) / 2
    }
    return -inflow
  }
}

/** Gives the function that measures the flux through any side. */
export function makeFlux(grid: Grid, problem: ScalarProblem): NonNullable<ScalarLayout["fluxFromResidual"]> {
  function meterOf(side: BoxSide): Meter {
    const { kind, data } = problem.conditions[side.name]
    if (kind === "value") return residualMeter(grid, problem, side)
    const integralsAt = makeGivenFlux(grid, side, data)
    return (_field, time) => integralsAt(time).reduce((sum, value) => sum + value)
  }

  const meters = new Map(grid.box.sides.map((side) => [side.name, lazy(() => meterOf(side))]))
  return (side, field, time, residual) => meters.get(side)!()(field, time, residual)
}
