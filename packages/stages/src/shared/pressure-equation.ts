import { makeBoundaryRate, onNewTime } from "@leray/core"
import type { Layout, PressureEquationOptions, StageContext, Vector } from "@leray/core"
import { makeBuoyantLoad } from "./buoyancy.ts"

/** The fields that a pressure is found from, all at one time. */
export interface PressureFields {
  readonly time: number
  readonly velocity: Vector
  /** The field of the convection term. The default is the velocity. */
  readonly convected?: Vector | undefined
  /** ∂u/∂t in the whole domain. Without it, it is taken to be solenoidal, with the rate of the boundary data. */
  readonly acceleration?: Vector | undefined
}

/** The consistent pressure Poisson equation, ready to solve. */
export interface ConsistentPressure {
  readonly layout: Layout
  /** `pressure` brings a first guess and gets the solution, with zero mean if no side is open. */
  solve(fields: PressureFields, pressure: Vector): void
}

/**
 * Plans the equation of `PressureEquation` for the flow at hand: Stokes flow has no convection, and in Oseen flow the
 * carrier is data. Convection is skew and has the backflow term, unless the options say otherwise.
 */
export function makeConsistentPressure(context: StageContext, options: PressureEquationOptions): ConsistentPressure {
  const { arena, problem, space, state, vectors } = context
  const { advection, equations } = problem
  const convection = equations === "stokes" ? undefined : (options.convection ?? "skew")
  const equation = space.toolkit.pressureEquation!({ ...options, convection, backflow: options.backflow ?? true })
  const { layout, laplacian } = equation
  const system = context.system("poisson", layout, [laplacian])
  const load = state.scratch("load", layout)
  const addBuoyancy = makeBuoyantLoad(context, layout)
  const setBoundaryRate = makeBoundaryRate(context, options.velocity)
  const boundaryRate = state.scratch("acceleration", options.velocity ?? space.velocity)
  const convectedLayout = options.convected ?? options.velocity ?? space.velocity
  const prescribed = advection && arena.vector(convectedLayout.size)
  const prescribe =
    advection && onNewTime([advection], (time) => convectedLayout.interpolate(advection, time, prescribed!))

  function solve({ time, velocity, convected = velocity, acceleration }: PressureFields, pressure: Vector): void {
    prescribe?.(time)
    if (!acceleration) setBoundaryRate(boundaryRate(), time)
    const sources = {
      time,
      velocity,
      carrier: prescribed ?? convected,
      carried: convected,
      acceleration: acceleration ?? boundaryRate(),
      inside: acceleration !== undefined,
    }
    equation.load(sources, load())
    addBuoyancy?.(time, load())
    equation.constrain(sources, pressure)
    system.solve([1], load(), pressure)
    if (layout.floating) vectors.shift(pressure, -layout.inner(pressure, load().fill(1)) / space.volume)
  }

  return { layout, solve }
}
