// Makes a velocity solenoidal: u ← u − τ β G φ, with β = 1/ρ, or with the constant 1/ρ₀ in its place.

import { makeSystem, tagOf } from "@leray/core"
import type { Form, LinearSystem, Port, StageContext, Vector, WeightedDiffusion } from "@leray/core"
import { geometricMultigrid } from "@leray/poisson-multigrid"
import { cellsOf } from "./cells.ts"
import { momentumModule } from "./generated/momentum.ts"

/** Projects a field that has its boundary data, and gives φ in a vector that is reused. Constrain the field after. */
export type Project = (field: Vector, tau: number) => Vector

/** field += scale G p / ρ */
export function makeAddGradient(context: StageContext): (p: Vector, scale: number, field: Vector) => void {
  const cells = cellsOf(context)
  const addGradient = cells.sweep("faces", momentumModule, "addGradient")
  return (p, scale, field) => addGradient(p.byteOffset, scale, field.byteOffset)
}

const unit = [1]

/** With the lesser density everywhere, by the scheme's Poisson solver. */
export function constantProjection(context: StageContext): Project {
  const { space, state } = context
  const least = Math.min(1, cellsOf(context).density)
  const system = context.system("poisson", space.pressure, [space.toolkit.diffusion(space.pressure)])
  const increment = state.scratch("potential", space.pressure)
  return (field, tau) => {
    space.divergence.set(field, -least / tau, increment())
    system.solveHomogeneous(unit, increment(), increment())
    space.gradient.add(increment(), -tau / least, field)
    return increment()
  }
}

/** Its cycle depends on how ranks share the grid. At this tolerance its result does not. */
const toRoundOff = geometricMultigrid({ tolerance: 1e-14 })

/** The scheme's Poisson solver if it takes variable coefficients, and otherwise multigrid. */
function anySystem(context: StageContext, forms: readonly Form[]): LinearSystem {
  const { space, state } = context
  const layout = space.pressure
  try {
    return context.system("poisson", layout, forms)
  } catch (thrown) {
    if (tagOf(thrown) !== "CompositionError") throw thrown
    const parts = { name: "the pressure at the start", layout, forms, structures: space.structures(layout, forms) }
    return state.shared({ name: parts.name }, () => makeSystem(context, { ...parts, solver: toRoundOff }))
  }
}

const formPort: Port<WeightedDiffusion> = { name: "diffusion over the density" }

/** With the true density. One that is used only at the start need not suit the scheme's solver. */
export function variableProjection(context: StageContext, use: "start" | "step"): Project {
  const { space, state } = context
  const cells = cellsOf(context)
  const invertDensity = cells.sweep("every face", momentumModule, "invertDensity")
  const form = state.shared(formPort, () => cells.grid.weightedDiffusion())
  const system = use === "step" ? context.system("poisson", space.pressure, [form]) : anySystem(context, [form])
  const addGradient = makeAddGradient(context)
  const increment = state.scratch("potential", space.pressure)
  return (field, tau) => {
    invertDensity(form.coefficients.byteOffset)
    form.changed()
    space.divergence.set(field, -1 / tau, increment())
    system.solveHomogeneous(unit, increment(), increment())
    addGradient(increment(), -tau, field)
    return increment()
  }
}
