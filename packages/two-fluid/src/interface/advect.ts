import { CompositionError, innerFluidPort, Input, Plugin, sentences, SolverError } from "@leray/core"
import type { Action, Speeds, StageContext } from "@leray/core"
import { cellsOf } from "../cells.ts"
import { common, onGrid } from "../common.ts"
import { advectionModule } from "../generated/advection.ts"
import { startFluids } from "../start.ts"
import { warnOfTearing } from "../upwinding.ts"
import { findCurvature } from "./curvature.ts"
import { placeInterface } from "./place.ts"

/** The options of `TwoFluid.advectInterface`. */
export interface AdvectInterfaceOptions {
  /** Whether the interface stays where it starts, as in a study of the order in time. The default is false. */
  readonly frozen?: boolean | undefined
}

/** The numbers of the sweeps in `assembly/advection.ts`. */
const [implicit, algebraic, lagrangian] = [0, 1, 2]

function tooFast(courant: number): SolverError {
  const cause = `The interface would cross ${courant.toPrecision(3)} cells in one step, and can cross at most 1`
  const message = `${cause}: the step is too large, or the run is unstable. Take a smaller dt, or leave it out.`
  return new SolverError({ message, residuals: [] })
}

function makeAdvection(context: StageContext): Action {
  const { clock, space, state } = context
  const cells = cellsOf(context)
  const { grid, block, fraction } = cells
  const cutSlabs = cells.sweep("band", advectionModule, "cutSlabs")
  const sweepAxis = cells.sweep("band", advectionModule, "sweepAxis")
  const accept = cells.sweep("band", advectionModule, "accept")
  const offerExcess = cells.sweep("band", advectionModule, "offerExcess")
  const takeExcess = cells.sweep("band", advectionModule, "takeExcess")
  const velocity = state.history("velocity", space.velocity, 1)
  const [lows, highs] = [cells.work("first"), cells.work("second")]
  const next = cells.work("third").byteOffset
  const courants = cells.partials()
  const fill = block.ghosts({ layers: 1, mirror: true })
  const sweeps = grid.dimension === 3 ? [implicit, algebraic, lagrangian] : [implicit, lagrangian]
  const fillAlong = sweeps.map((_, axis) => block.ghosts({ layers: 1, axis, mirror: true }))

  /** EA can leave a cell outside [0, 1]. Its mixed neighbours share the difference. */
  function redistribute(): void {
    accept(next, false)
    fill(fraction)
    offerExcess(lows.byteOffset)
    fill(lows)
    takeExcess(lows.byteOffset, next)
  }

  function advect(): void {
    const u = velocity.past(1).byteOffset
    const first = clock.tick % grid.dimension
    cells.locate()
    for (const [turn, sweep] of sweeps.entries()) {
      const axis = (first + turn) % grid.dimension
      cutSlabs(sweep, axis, u, clock.size, lows.byteOffset, highs.byteOffset, courants.byteOffset)
      const courant = grid.max(courants)
      if (courant > 1) throw tooFast(courant)
      fillAlong[axis](lows, highs)
      fillAlong[axis](highs, lows)
      sweepAxis(sweep, axis, first, u, clock.size, lows.byteOffset, highs.byteOffset, next)
      if (sweep === algebraic) redistribute()
      accept(next, true)
      if (sweep !== lagrangian) fill(fraction)
    }
    cells.changed("band")
  }

  return Object.assign(advect, { largestStep: ({ courant }: Speeds) => 0.5 / courant })
}

/** Moves the interface with the current velocity, by geometric volume of fluid. It conserves the volume. */
export function advectInterface(options: AdvectInterfaceOptions = {}) {
  const id = "TwoFluid.advectInterface"
  Input.checkOptions(id, { frozen: Input.optional(Input.flag) }, options)
  return Plugin.stage({
    ...common,
    id,
    options,
    summary: "Fits a plane to the interface in each cell, and moves it with uⁿ along one axis after another.",
    equations: ["∂C/∂t + ∇·(C u) = 0", "ρ = ρ₁ + (ρ₂ − ρ₁) C,  μ = μ₁ + (μ₂ − μ₁) C"],
    source: "Baraldi, Dodd and Ferrante 2014, Comput. Fluids 96, 322–337",
    provides: ["interface"],
    requires: onGrid,
    safeWith: {
      projection: sentences(
        "TwoFluid.advectInterface() conserves the volume only if the velocity is solenoidal.",
        "End the step with TwoFluid.splitPressure().",
      ),
    },
    warnsAtSpeed: warnOfTearing,
    defaults: [{ phase: "initial", stages: [placeInterface(), findCurvature(), startFluids()] }],
    build(context) {
      if (context.state.shared(innerFluidPort)) return options.frozen ? () => {} : makeAdvection(context)
      const message = `${id}() has no interface to move. Put TwoFluid.placeInterface() first in Scheme.initial(…).`
      throw new CompositionError({ message })
    },
  })
}
