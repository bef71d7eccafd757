// Codina 2002, Comput. Methods Appl. Mech. Engrg. 191, 4295–4321. The paper has no tables; the values are an
// independent implementation's.

import { Boundary, Fem, Flow, Plugin, Scheme, Schemes, Stabilizer } from "leray"
import { describe, expect, test } from "vitest"
import { oseen } from "../../../pipelines/codina-oseen.ts"
import { maxDistance } from "../../support/fields.ts"
import { distance, each, ordersOf } from "../../support/runs.ts"
import { afterOneStep, gapOf, graded, nodalError } from "../../support/stabilized.ts"
import { square } from "../../support/vortices.ts"
import { after, carried, cell, forgetful, gradDiv, iterating, iterationsTo, linear, relativeGap } from "./support.ts"
import { fromRest, tau, velocityOf } from "./support.ts"

describe("the steady state", () => {
  const flow = fromRest(16)
  const steady = (read) => afterOneStep(flow, Schemes.ossSteady1(Fem.q1q1()), read)

  test("the steady solution has the error 2.241e-2", async () => {
    expect((await steady(nodalError)).relative).toBeCloseTo(2.241e-2, 5)
  })

  test.each([
    { dt: 1, steps: 30, forgotten: 2.1e-4 },
    { dt: 0.01, steps: 400, forgotten: 1.2e-2 },
  ])("steps of $dt reach it, but not with τₜ and no memory", async ({ dt, steps, forgotten }) => {
    const expected = await steady(velocityOf)
    const gapWith = async (scheme) => relativeGap(await after(flow, scheme, steps, dt), expected)
    expect(await gapWith(linear("ossDynamic", 1))).toBeLessThan(2e-12)
    expect(await gapWith(linear("ossQuasiStatic", 1))).toBeLessThan(2e-12)
    expect(gapOf([await gapWith(forgetful(1, dt))], [forgotten])).toBeLessThan(0.05)
  })
})

describe("the order in time", () => {
  const { force } = oseen(8)
  const swelling = (at) => force(at).map((f) => f * Math.sin(Math.PI * at.t) ** 3)
  const flow = Flow.make({ domain: square(8), ...carried, force: swelling })

  test.each([
    ["ossDynamic", 1, 0.96],
    ["ossDynamic", 0.5, 2],
    ["ossQuasiStatic", 1, 0.96],
    ["ossQuasiStatic", 0.5, 2],
    ["τₜ without memory", 1, 0.16],
    ["τₜ without memory", 0.5, -0.67],
  ])("of %s at θ = %f is %f", async (name, theta, order) => {
    const fields = await each([40, 80, 160], (steps) => {
      const scheme = name in Schemes ? linear(name, theta) : forgetful(theta, 0.25 / steps)
      return after(flow, scheme, steps, 0.25 / steps, (plan) => valuesAtPoints(plan))
    })
    const [measured] = ordersOf([distance(fields[0], fields[1]), distance(fields[1], fields[2])])
    expect(Math.abs(measured - order), String(measured)).toBeLessThan(0.02)
  })

  /** On a uniform grid, the root mean square over 2 × 2 Gauss points is in proportion to the L² norm. */
  function valuesAtPoints({ arena, space, velocity }) {
    const points = space.toolkit.weakForms.atPoints("none").values
    const values = arena.vector(2 * points.count)
    points.add({ layout: space.velocity, take: "value" }, velocity.past(1), 1, values)
    return values.slice()
  }
})

test.each([
  [2, 0.1, 0.0042],
  [5, 0.002, 0.079],
])("after %i steps of %f, tracking changes the velocity by %f", async (steps, dt, expected) => {
  expect(tau(cell(16))).toBeCloseTo(8.667e-3, 6)
  const [tracked, not] = await each(["ossDynamic", "ossQuasiStatic"], (name) =>
    after(fromRest(16), linear(name, 1), steps, dt),
  )
  expect(gapOf([relativeGap(not, tracked)], [expected]), String(relativeGap(not, tracked))).toBeLessThan(0.02)
})

test("the iterated projection reaches the implicit one", async () => {
  const errors = await each([1, 3, 10], (steps) => after(fromRest(20), iterating(Fem.q1q1()), steps, 1, nodalError))
  const implicit = await afterOneStep(oseen(20), Schemes.ossSteady1(Fem.q1q1()), nodalError)
  const all = [...errors, implicit].map(({ relative }) => relative)
  expect(gapOf(all, [0.186, 0.0255, 0.0137, 0.013703]), String(all)).toBeLessThan(0.003)
  const counts = await after(fromRest(20), iterating(Fem.q1q1()), 0, 1, (plan) => iterationsTo(plan, [1e-5, 1e-10]))
  expect(counts).toEqual([14, 76])
})

test("the two steady methods differ from each other, and from those of Codina 2008 on a graded mesh", async () => {
  const names = ["ossSteady1", "ossSteady2", "ossMethod1", "ossMethod2"]
  const fields = await each(names, (name) => afterOneStep(oseen(8, graded), Schemes[name](Fem.q1q1()), velocityOf))
  for (const [a, b] of [
    [0, 1],
    [0, 2],
    [1, 3],
  ])
    expect(relativeGap(fields[a], fields[b])).toBeGreaterThan(1e-3)
})

test("the subscale in the carrying velocity changes the cavity's velocity by 0.093", async () => {
  const boundaries = { top: Boundary.velocity([1, 0]) }
  const flow = Flow.make({ domain: square(8), viscosity: 0.01, boundaries, otherwise: Boundary.wall() })
  const box = (advection) =>
    Schemes.ossDynamic(Fem.q1q1(), { theta: 1, timing: "iterated", advection, picard: { tolerance: 1e-7 } })
  // A drift of zero makes the resolved run take its speeds at the Gauss points too.
  const stabilizer = Stabilizer.orthogonalSubscales({
    tau,
    gradDiv,
    weighting: "plain",
    timing: "iterated",
    subscales: "dynamic",
  })
  const atGaussPoints = Plugin.stabilizer({
    ...stabilizer,
    build({ space, ...context }) {
      const forms = space.toolkit.weakForms.atPoints("none")
      forms.values.setDrift(context.arena.vector(2 * forms.values.count))
      const weakForms = { ...space.toolkit.weakForms, atPoints: () => forms }
      return stabilizer.build({ ...context, space: { ...space, toolkit: { ...space.toolkit, weakForms } } })
    },
  })
  const schemes = [box("with-subscale"), box("resolved").pipe(Scheme.stabilizer(atGaussPoints))]
  const [whole, resolved] = await each(schemes, (scheme) => after(flow, scheme, 5, 0.1))
  expect(maxDistance(whole, resolved)).toBeCloseTo(0.093, 3)
})
