// Flows whose scalar pushes the fluid.

import { Scalar, type Flow, type Place } from "@leray/core"
import { swingingFlow, type Swing } from "./solutions.ts"
import { transportFlow } from "./transport.ts"

type Formula<Value> = (place: Place) => Value

const push = { buoyancy: [0.8, -1.2], reference: 0.3 }

/** A flow's force less the buoyancy of a scalar. */
function lessBuoyancy({ force }: Flow, valueAt: Formula<number>): Formula<number[]> {
  const own = force as Formula<number[]>
  return (place) => own(place).map((value, c) => value - push.buoyancy[c] * (valueAt(place) - push.reference))
}

/** The swinging flow, which carries the wave T. Its force takes back the buoyancy of the exact wave. */
export function buoyantFlow(swing: Swing): Flow {
  const fluid = swingingFlow(swing)
  const setting = { dimension: 2, sides: swing.sides !== "periodic", cells: swing.cells, frequency: swing.frequency }
  const { T } = transportFlow(setting, fluid.exact!.velocity as Formula<number[]>).scalars
  const exact = T.exact as Formula<number>
  // A steady iteration lags the reaction, and this one is too strong for that. There it is a part of the source.
  const whole = (place: Place): number => (T.source as Formula<number>)(place) + T.reaction!(exact(place), place)
  const steady = swing.frequency === 0 ? { source: whole, reaction: undefined } : {}
  return { ...fluid, force: lessBuoyancy(fluid, exact), scalars: { T: { ...T, ...push, ...steady } } }
}

/** The swinging flow itself, with a part of its force coming from the buoyancy of a uniform scalar. */
export function uniformlyBuoyantFlow(swing: Swing): Flow {
  const flow = buoyantFlow(swing)
  const { diffusivity, boundaries } = flow.scalars.T
  const level = Object.entries(boundaries).map(([side, { kind }]) => [side, Scalar[kind](Number(kind === "value"))])
  const T = { diffusivity, initial: 1, boundaries: Object.fromEntries(level), ...push }
  return { ...flow, force: lessBuoyancy(swingingFlow(swing), () => 1), scalars: { T } }
}
