// Flows round a disc that the cells do not fit.

import { Boundary, Domain, Flow, obstaclePort, Shape, type Place } from "@leray/core"
import type { Plan } from "@leray/pipeline"
import type { Check } from "../check.ts"
import { fitOrder, type Level } from "../order.ts"
import { atLeast, atMost, skipped, type Finding } from "../result.ts"
import { notQuick } from "./judge.ts"
import { resume } from "./resume.ts"
import { march, stableSteps, withPlan } from "./runs.ts"
import type { Trial } from "./trial.ts"

const [centre, radius] = [[0.53, 0.48], 0.22]
const obstacles = { disc: Shape.circle(centre, radius) }

/** Couette's flow round the disc: the speed r − R²/r, whose pressure balances its turning. */
function couette(cells: number): Flow {
  const squareAt = ({ x, y }: Place): number => Math.max((x - centre[0]) ** 2 + (y - centre[1]) ** 2, radius ** 2)
  const exact = {
    velocity: (place: Place) =>
      [centre[1] - place.y, place.x - centre[0]].map((arm) => arm * (1 - radius ** 2 / squareAt(place))),
    pressure: (place: Place) =>
      squareAt(place) / 2 - radius ** 2 * Math.log(squareAt(place)) - radius ** 4 / (2 * squareAt(place)),
  }
  const domain = Domain.box({ size: [1, 1], cells: [cells, cells] })
  return Flow.make({ domain, viscosity: 0.1, obstacles, exact, otherwise: Boundary.velocity(exact.velocity) })
}

function after<Value>(
  trial: Trial,
  flow: Flow,
  duration: number,
  division: number,
  read: (plan: Plan) => Value,
): Promise<Value> {
  return withPlan(trial.scheme, flow, { expectedStep: duration / 100 }, (plan) => {
    march(plan, duration, division * stableSteps(plan, duration, 8))
    return read(plan)
  })
}

function meanError({ problem, space, velocity }: Plan): number {
  let sum = 0
  space.velocity.reader.visit(velocity.past(1), (x, y, z, component, value, weight) => {
    sum += weight * Math.abs(value - problem.exact!.velocity.at(x, y, z, 0)[component])
  })
  return sum
}

/**
 * In the mean, a staircase has order 1 and a wall in its true place order 2. The errors scatter with the way in which
 * the circle cuts each grid, so one slope is fitted, and must lie nearer to 2.
 */
async function measureOrder(trial: Trial, division: number): Promise<Finding> {
  const levels: Level[] = []
  for (const cells of [12, 24, 48]) {
    levels.push({ size: 1 / cells, error: await after(trial, couette(cells), 0.25, division, meanError) })
  }
  const errors = levels.map(({ error }) => error.toExponential(1)).join(", ")
  return atLeast(fitOrder(levels).order, 1.5, `Couette's flow, 12, 24, 48 cells: mean errors ${errors}`)
}

/** In a periodic box, the disc comes to bear all the force on the fluid. */
async function measureForce(trial: Trial, division: number): Promise<Finding> {
  const domain = Domain.box({ size: [1, 1], cells: [24, 24], periodic: ["x", "y"] })
  const force = [3, -4]
  const found = await after(trial, Flow.make({ domain, viscosity: 1, obstacles, force }), 0.3, division, (plan) =>
    plan.state.shared(obstaclePort)!.on("disc", plan.velocity.past(1), plan.pressure().past(1)),
  )
  const gap =
    Math.hypot(...found.map((part, c) => part / (1 - Math.PI * radius ** 2) - force[c])) / Math.hypot(...force)
  return atMost(gap, 0.01, "the relative error of the force on a periodic array of discs")
}

/** Both flows are steady. A scheme that makes an error in time even so gets smaller steps. */
const inSmallSteps = (measure: (trial: Trial, division: number) => Promise<Finding>) => async (trial: Trial) => {
  let finding = await measure(trial, 1)
  for (const division of [8, 64]) if (finding.status !== "passed") finding = await measure(trial, division)
  return finding
}

const ifHeld = (measure: (trial: Trial) => Promise<Finding>) => (trial: Trial) => {
  if (!trial.accepts(couette(12))) return skipped("the scheme takes no obstacles")
  return trial.quick ? notQuick() : measure(trial)
}

/** The checks of obstacles. */
export const obstacleChecks: readonly Check<Trial>[] = [
  { name: "obstacle-order", run: ifHeld(inSmallSteps(measureOrder)) },
  { name: "obstacle-force", run: ifHeld(inSmallSteps(measureForce)) },
  { name: "obstacle-resume", run: ifHeld((trial) => resume(trial, couette(12))) },
]
