// Every stabilizer under every coupling, on both linear pairs of equal order.

import { Flow, Stabilizer } from "leray"
import { describe, expect, test } from "vitest"
import { expectBetween } from "../support/figures.ts"
import { distance, each, ordersOf } from "../support/runs.ts"
import { square } from "../support/vortices.ts"
import { additions, after, allCouplings, couplings, crossed, errorsInVortex } from "./cases.ts"
import { principal, spaces, variants } from "./cases.ts"

// It starts from rest, and so smoothly that no scheme loses an order at the start.
const swelling = Flow.manufactured({
  domain: square(8),
  viscosity: 0.05,
  velocity: ["sin(t)^3 sin(2 x) sin(2 y + 1)", "sin(t)^3 cos(2 x) cos(2 y + 1)"],
  pressure: "sin(t)^3 cos(2 x) y",
})

const labelled = (stabilizers) => stabilizers.map((it) => [it.label, it])

/** Theory gives the orders 2 and 1. The velocity of ASGS is still on its way there, with 1.76 on these grids. */
async function expectConvergence(scheme, stepAt?): Promise<void> {
  const { velocity, pressure } = await errorsInVortex(scheme, stepAt)
  expectBetween(ordersOf(velocity).slice(1), 1.7, 2.3)
  expectBetween(ordersOf(pressure), 1, Infinity)
  expect(velocity.at(-1)).toBeLessThan(2.5e-3)
}

describe.each(spaces)("on %s", (space) => {
  describe.each(labelled(principal))("%s", (_, stabilizer) => {
    test.each(Object.keys(allCouplings))("is of second order in space and time under %s", async (coupling) => {
      const scheme = crossed(space, coupling, stabilizer)
      const { velocity, pressure } = await errorsInVortex(scheme)
      expectBetween(ordersOf(velocity), 1.9, 2.3)
      expectBetween(ordersOf(pressure), 1.5, Infinity)
      // On triangles, a split step with local projection nears its order later: from 32 steps on, 1.66, 1.83 and 1.92.
      const isLoop = allCouplings[coupling][0].id === "Stage.repeat"
      const coarsest = stabilizer.id === "Stabilizer.localProjection" && !isLoop ? 128 : 32
      const [coarse, middle, fine] = await each([coarsest, 2 * coarsest, 4 * coarsest], (steps) =>
        after(swelling, scheme, steps, 1 / steps, (plan) => plan.velocity.past(1).slice()),
      )
      expectBetween(ordersOf([distance(coarse, middle), distance(middle, fine)]), 1.85, 2.15)
    })
  })

  describe.each(labelled(variants))("%s", (_, stabilizer) => {
    // Explicit subscales need δt < 2τ, and τ falls as h².
    const stepAt = stabilizer.options.subscales === "explicit" ? (h) => 4 * h * h : undefined
    test.each(Object.keys(couplings))("converges under %s", (coupling) =>
      expectConvergence(crossed(space, coupling, stabilizer), stepAt),
    )
  })

  describe.each(labelled(additions))("%s, added to local projection,", (_, addition) => {
    test.each(Object.keys(couplings))("converges under %s", (coupling) =>
      expectConvergence(crossed(space, coupling, Stabilizer.localProjection(), addition)),
    )
  })
})
