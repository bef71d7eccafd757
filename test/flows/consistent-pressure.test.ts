// The consistent pressure equation, and the stages round it, beyond the flows of the papers.

import { errorsOf } from "@leray/pipeline"
import { Boundary, Domain, Fem, Flow, Monitor, Scheme, Schemes, Stabilizer, Stage, Time } from "leray"
import { describe, expect, test } from "vitest"
import { makeConsistentPressure } from "../../packages/stages/src/shared/pressure-equation.ts"
import { takeSteps } from "../support/fields.ts"
import { expectBetween } from "../support/figures.ts"
import { each, ordersOf, run, withPlan } from "../support/runs.ts"
import { drivenVortex, freeVortex, square } from "../support/vortices.ts"

const sav = (space, options = {}) => Schemes.pachecoSavBdf2(space, options)

/** The error of the pressure that is found from the interpolant of the exact velocity at t = 0. */
const recoveryError = (flow, space) =>
  withPlan(
    flow,
    sav(space).pipe(Scheme.initial(Stage.recoverConsistentPressure())),
    { expectedStep: 0.01 },
    (plan) => errorsOf(plan).pressure,
  )

describe("the pressure is exact where the space contains the flow", () => {
  const cube = Domain.box({ size: [1, 1, 1], cells: [2, 2, 2] })
  const solid = { domain: cube, velocity: ["y^2 + z + t", "x z + 2 t", "x^2 - y^2"], pressure: "x - 2 y + 3 z" }
  const plane = { domain: square(3), velocity: ["x^2 + y^2 + t", "-2 x y + x^2"], pressure: "x - 2 y" }
  const pipe = { ...plane, axisymmetric: true, velocity: ["2 x + 1 - y^2 + t", "-y"], pressure: "3 x" }
  // ν ∂u/∂n − p n, at x = 1.
  const traction = Boundary.traction(({ y }) => [0.3 * 2 - (1 - 2 * y), 0.3 * (2 - 2 * y)])

  test.each([
    ["on tetrahedra", "p2p1", solid],
    ["on hexahedra", "q2q1", solid],
    ["in Stokes flow", "p2p1", { ...plane, equations: "stokes" }],
    ["in Oseen flow", "p2p1", { ...plane, equations: "oseen", advection: ["1 + y", "x"] }],
    ["round an axis", "p2p1", { ...pipe, boundaries: { bottom: Boundary.axis() } }],
    ["with a traction", "p2p2", { ...plane, boundaries: { right: traction } }],
  ])("%s", async (_name, space, options) => {
    expect(await recoveryError(Flow.manufactured({ viscosity: 0.3, ...options }), Fem[space]())).toBeLessThan(1e-9)
  })

  test("where fluid comes back through an outflow, p = −½ (u·n)²", async () => {
    const flow = Flow.make({
      domain: square(3),
      viscosity: 0.1,
      boundaries: { left: Boundary.velocity([-2, 0]), right: Boundary.outflow() },
      otherwise: Boundary.slip(),
      exact: { velocity: [-2, 0], pressure: -2 },
    })
    const { errors } = (await run({ flow, scheme: sav(Fem.p2p1()), dt: 0.01, until: 0.05 })).summary
    expect(Math.max(errors.velocity, errors.pressure)).toBeLessThan(1e-8)
  })
})

test.each([
  ["the velocity's boundary data", false],
  ["an acceleration in the whole domain", true],
])("a quadratic pressure is found beside a discontinuous one, from %s", async (_name, inside) => {
  const flow = Flow.manufactured({
    domain: square(3),
    viscosity: 0.3,
    velocity: ["y^2 + t x", "x^2 - t y"],
    pressure: "x^2 + x y - 7 / 12",
  })
  await withPlan(flow, Schemes.chorin(Fem.q2p1()), { expectedStep: 0.01 }, (plan) => {
    const { arena, problem, space } = plan
    const { layout, solve } = makeConsistentPressure(plan, { degree: 2, convection: "advective" })
    const [velocity, acceleration] = [1, 0].map((time) => {
      const field = arena.vector(space.velocity.size)
      space.velocity.interpolate(problem.exact.velocity, time, field)
      return field
    })
    plan.vectors.blend(acceleration, 1, velocity, -1, acceleration)
    const pressure = arena.vector(layout.size)
    solve({ time: 1, velocity, acceleration: inside ? acceleration : undefined }, pressure)
    expect(layout.reader.at(pressure, [0.3, 0.8])[0]).toBeCloseTo(0.33 - 7 / 12, 9)
  })
})

test("the pressure history follows the time formula: with BDF2 and uneven steps it is of second order", async () => {
  const scheme = Schemes.guermondQuartapelle(Fem.p2p1()).pipe(Scheme.time(Time.bdf(2)))
  const errors = await each([8, 16], (pairs) =>
    withPlan(Flow.make(drivenVortex(8, 0.01)), scheme, { expectedStep: 0.1 }, (plan) => {
      for (let step = 0; step < 2 * pairs; step++) plan.step((step % 2 ? 0.4 : 0.6) / pairs)
      return errorsOf(plan).velocity
    }),
  )
  expectBetween(ordersOf(errors), 1.8, 2.3)
})

test("in a loop, ψ still moves by one level in a step", async () => {
  const stages = [Stage.predictWithAuxiliary({ alpha: 1 }), Stage.solveConsistentPressure()]
  const scheme = Schemes.pachecoSavBdf1(Fem.p2p1()).pipe(Scheme.step(Stage.repeat({ times: 3 }, ...stages)))
  await withPlan(freeVortex(0.01), scheme, { expectedStep: 0.1 }, (plan) => {
    takeSteps(plan, 1, 0.1)
    const [now, before] = plan.state.numbers.get("psi")
    expect(now).not.toBe(1)
    expect(before).toBe(1)
  })
})

describe("what is refused", () => {
  const channel = (right) =>
    Flow.make({ domain: square(2), viscosity: 1, boundaries: { right }, otherwise: Boundary.wall() })

  test.each([Boundary.outflow(), Boundary.traction([0, 0])])("a side of kind $kind without grad-div", (side) => {
    for (const scheme of [Schemes.consistentSplittingLiu(Fem.p2p1()), sav(Fem.p2p1(), { gamma: 0 })]) {
      expect(Scheme.objections(scheme, channel(side))[0]).toMatch(/Without grad-div.* open side right/)
    }
    const removed = sav(Fem.p2p1()).pipe(Scheme.stabilizer(Stabilizer.gradDiv({ weight: 0 })))
    expect(Scheme.objections(removed, channel(side))[0]).toMatch(/needs grad-div/)
    expect(Scheme.objections(sav(Fem.p2p1()), channel(side))).toEqual([])
  })

  test("bad options, and a number that the scheme does not keep", async () => {
    expect(() => sav(Fem.p2p1(), { gama: 1 })).toThrow(/gamma/)
    expect(() => sav(Fem.p2p1(), { alpha: -1 })).toThrow(/alpha is -1/)
    expect(() => sav(Fem.p2p1(), { collapse: 1 })).toThrow(/collapse is 1/)
    expect(() => Stabilizer.gradDiv({ weight: 1, relative: 1 })).toThrow(/both weight and relative/)
    const monitors = { psi: Monitor.state("psy") }
    const watched = run({ flow: freeVortex(1), scheme: sav(Fem.p2p1()), dt: 1, until: 1, monitors })
    await expect(watched).rejects.toThrow(/keeps no number "psy".*psi/)
  })
})
