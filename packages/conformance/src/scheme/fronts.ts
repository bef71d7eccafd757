// The checks of a bounded advection: a square of dye is sheared, with the largest step that the scheme allows.

import { Domain, Flow, type Place } from "@leray/core"
import { makeStepLimit, type Plan } from "@leray/pipeline"
import type { Check } from "../check.ts"
import { atMost, skipped } from "../result.ts"
import { noSteps } from "./judge.ts"
import { withPlan } from "./runs.ts"
import type { Trial } from "./trial.ts"

const steps = 40

function dyeFlow(cells: number): Flow {
  const initial = ({ x, y }: Place): number => Number(Math.abs(x - 0.5) < 0.2 && Math.abs(y - 0.4) < 0.2)
  return Flow.make({
    domain: Domain.box({ size: [1, 1], cells: [cells, cells], periodic: ["x", "y"] }),
    equations: "transport",
    advection: ({ x, y }) => [0.5 + Math.sin(2 * Math.PI * y), -0.7 * Math.cos(2 * Math.PI * x)],
    scalars: { dye: { diffusivity: 0, initial } },
  })
}

function measure({ scalars: [{ field }] }: Plan): { excess: number; integral: number } {
  const found = { excess: 0, integral: 0 }
  field.layout.reader.visit(field.past(1), (_x, _y, _z, _component, value, weight) => {
    found.excess = Math.max(found.excess, -value, value - 1)
    found.integral += weight * value
  })
  return found
}

/** The most that the dye leaves [0, 1] by, and that its integral changes by; or nothing if its advection is centred. */
function shear(plan: Plan): { excess: number; drift: number } | undefined {
  if (!plan.scalars[0].balance.terms.some(({ upwind }) => upwind)) return undefined
  const { arena, problem, space } = plan
  const carrier = arena.vector(space.velocity.size)
  space.velocity.interpolate(problem.advection!, 0, carrier)
  const size = makeStepLimit(plan, 1)(space.speeds(carrier))
  const start = measure(plan).integral
  const worst = { excess: 0, drift: 0 }
  for (let step = 0; step < steps; step++) {
    plan.step(size)
    const { excess, integral } = measure(plan)
    worst.excess = Math.max(worst.excess, excess)
    worst.drift = Math.max(worst.drift, Math.abs(integral / start - 1))
  }
  return worst
}

function frontCheck(name: string, measured: "excess" | "drift", what: string): Check<Trial> {
  return {
    name,
    async run(trial) {
      if (trial.steady) return noSteps()
      const flow = dyeFlow(3 * trial.cells)
      const isOffered = trial.scheme.space.provides?.includes("bounded-advection") && trial.accepts(flow)
      const run = () => withPlan(trial.scheme, flow, { expectedStep: 0.01 }, shear)
      const worst = isOffered ? await trial.once("front", run) : undefined
      return worst ? atMost(worst[measured], 1e-12, what) : skipped("the advection is not a bounded one")
    },
  }
}

/** The checks of sharp fronts. */
export const frontChecks: readonly Check<Trial>[] = [
  frontCheck("scalar-bounds", "excess", "how far a sheared square of dye leaves its range"),
  frontCheck("scalar-conservation", "drift", "the relative change of its integral"),
]
