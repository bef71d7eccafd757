import type { Action, History, Source, StageContext } from "@leray/core"
import { Ports } from "../ports.ts"
import { flowRateOf } from "./flow-rate.ts"
import { obstaclesOf } from "./obstacles.ts"

/**
 * Plans the advance of the momentum equation, with the forces that hold the flow's obstacles and its bulk velocity.
 * `gradient` is the pressure's term, if the predictor has one.
 */
export function heldAdvance(context: StageContext, field: History, gradient?: Source): Action {
  const { clock, momentum, ports } = context
  const equation = momentum.on(field)
  const shift = ports.find(Ports.wallShift)
  const drive = flowRateOf(context)
  const obstacles = obstaclesOf(context)
  if (!drive && !obstacles) return () => equation.advance(gradient, shift?.())

  const projections = gradient ? undefined : obstacles?.projections()
  const source: Source = (scale, load) => {
    gradient?.(scale, load)
    drive?.add(scale, load)
    obstacles?.add(scale, load)
  }

  function advance(): void {
    const moved = shift?.()
    equation.advance(source, moved)
    if (obstacles) {
      obstacles.hold(field.next, projections?.expected())
      field.layout.constrain(field.next, clock.end, moved)
    }
    drive?.hold(field.next)
    projections?.note(field.next)
  }

  return Object.assign(advance, obstacles && { largestStep: obstacles.largestStep, warnings: () => obstacles.warnings })
}
