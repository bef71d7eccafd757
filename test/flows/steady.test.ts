import { expect, it } from "vitest"
import { Boundary, Domain, Fem, Flow, Mac, Scheme, Schemes, Simulation, Stage, Time } from "leray"
import { distance, each, run } from "../support/runs.ts"

const steadyOn = (space) => Scheme.on(space).pipe(Scheme.time(Time.steady()), Scheme.step(Stage.solveCoupled()))
const box = (options) =>
  Flow.make({
    domain: Domain.box({ size: [1, 1], cells: [8, 8] }),
    viscosity: 0.05,
    otherwise: Boundary.wall(),
    ...options,
  })
const cavity = box({ boundaries: { top: Boundary.velocity([1, 0]) } })

it.each([Mac.grid(), Fem.p2p1()])(
  "a steady scheme on $name finds the flow that time stepping ends in",
  async (space) => {
    const direct = await run({ flow: cavity, scheme: steadyOn(space), until: { steady: 1e-10 } })
    const stepped = await run({ flow: cavity, scheme: Schemes.bdf2Coupled(space), dt: 0.2, until: 20 })
    expect(direct.summary).toMatchObject({ status: "steady", time: 0 })
    expect(direct.summary.steps).toBeLessThan(30)
    expect(distance(direct.fields.velocity.values, stepped.fields.velocity.values)).toBeLessThan(1e-9)
  },
)

it("a fluid at rest under gravity is steady, although its velocity is round-off", async () => {
  const { summary, fields } = await run({
    flow: box({ force: [0, -10] }),
    scheme: steadyOn(Fem.p2p1()),
    until: { steady: 1e-8 },
  })
  expect(summary.status).toBe("steady")
  expect(fields.pressure.at([0.5, 0.25])).toBeCloseTo(2.5, 9)
})

it("an iteration that does not converge fails with its residuals", async () => {
  const flow = box({ viscosity: 5e-3, boundaries: { top: Boundary.velocity([1, 0]) } })
  const error = await run({ flow, scheme: steadyOn(Mac.grid()), until: { steady: 1e-8 } }).catch((thrown) => thrown)
  expect(error.message).toMatch(/steady iteration has (diverged|stalled).*steps in time/)
  expect(error.cause.residuals.length).toBeGreaterThan(3)
})

it("says what a steady scheme cannot do, and what it alone can", async () => {
  const scheme = steadyOn(Mac.grid())
  expect(() => Simulation.make({ flow: cavity, scheme, until: 5 })).toThrow(/is steady.*until: \{ steady/)
  await expect(run({ flow: cavity, until: { steady: 1e-6 } })).rejects.toThrow(/until.latest is missing/)
  expect(() => Scheme.check(scheme, box({ otherwise: Boundary.slip() }))).toThrow(/unique only/)
  expect(() => Scheme.check(Schemes.chorin(Mac.grid()).pipe(Scheme.time(Time.steady())))).toThrow(/Stage.solveCoupled/)
})

it("a run that blows up is never called steady", async () => {
  const flow = box({ viscosity: 1e-3, boundaries: { top: Boundary.velocity([1, 0]) } })
  const scheme = Schemes.chorin(Mac.grid())
  await expect(run({ flow, scheme, dt: 2, until: { steady: 1e-6, latest: 400 } })).rejects.toThrow(/has blown up/)
})

// Galerkin's error is then the viscous term's inverse on a fixed load, so it shows that each solve is accurate.
it.each([Fem.q2q1(), Fem.p2p1()])("solves Oseen flow on $name directly with almost no viscosity", async (space) => {
  const data = { equations: "oseen", advection: [2, 3], streamFunction: "x^2 (1 - x)^2 y^2 (1 - y)^2" }
  const [viscous, less] = await each([1e-6, 1e-8], async (viscosity) => {
    const flow = Flow.manufactured({ ...data, domain: cavity.domain, viscosity, pressure: "sin(x y)" })
    const { summary } = await run({ flow, scheme: steadyOn(space), until: { steady: 1e-8 } })
    return viscosity * summary.errors.velocity
  })
  expect(less / viscous).toBeCloseTo(1, 2)
})
