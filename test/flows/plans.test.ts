// What planning may change (fusion, solvers, memory), and what it may not.

import { describe, expect, it } from "vitest"
import { Boundary, Convection, Domain, Fem, Flow, Mac, Monitor, Poisson, Scheme, Schemes, Solver } from "leray"
import { Time, Viscosity } from "leray"
import { distance, each, ordersOf, pressureCorrection, run, schemeOf, withPlan } from "../support/runs.ts"

const stirred = (cells) =>
  Flow.make({
    domain: Domain.box({ size: cells.map((_, axis) => 1 + axis / 4), cells }),
    viscosity: 0.02,
    force: ({ x, y, t }) => cells.map((_, axis) => Math.sin(3 * x + 2 * y + axis + t)),
    boundaries: { top: Boundary.velocity(({ x, t }) => cells.map((_, axis) => (axis === 0 ? x * Math.cos(t) : 0))) },
    otherwise: Boundary.wall(),
  })

/** The space, with a count of the calls of its fused kernel. */
function counting(space, calls) {
  const build = (context) => {
    const built = space.build(context)
    const fuse = (terms) => {
      const kernel = built.fuse(terms)
      return (...values) => (calls.count++, kernel(...values))
    }
    return Object.assign(Object.create(built), { fuse })
  }
  return { ...space, build }
}

describe("a fused step equals the unfused one", () => {
  const adamsBashforth = (space) =>
    Scheme.on(space).pipe(
      Scheme.time(Time.adamsBashforth2()),
      Scheme.operator(Viscosity.laplacian({ treatment: "explicit" })),
      pressureCorrection(),
    )

  it.each([
    ["mac-rk3 in 2D", Schemes.macRk3, [9, 8], 3],
    ["mac-rk3 in 3D", Schemes.macRk3, [7, 6, 5], 3],
    ["Adams–Bashforth with a lagged pressure", adamsBashforth, [7, 6, 5], 1],
  ])("for %s", async (_, make, cells, substeps) => {
    const calls = { count: 0 }
    const after = (fuse) =>
      withPlan(stirred(cells), make(counting(Mac.grid(), calls)), { expectedStep: 0.01, fuse }, (plan) => {
        for (let step = 0; step < 10; step++) plan.step(0.01 + step / 1000)
        return plan.space.velocity.reader.sample(plan.velocity.past(1))
      })
    const unfused = await after(false)
    expect(calls.count).toBe(0)
    expect(distance(await after(true), unfused)).toBeLessThan(1e-15)
    expect(calls.count).toBe(10 * substeps)
  })
})

describe("the solver does not change the answer", () => {
  const velocity = async (scheme) =>
    (await run({ flow: stirred([9, 8]), scheme, dt: 0.02, until: 0.2 })).fields.velocity

  it.each([
    ["mac", Poisson.cholesky(), Poisson.cg()],
    ["mac", Poisson.cg({ preconditioner: "jacobi" }), Solver.gmres()],
    ["p2p1", Poisson.cg(), Solver.lu()],
    ["p2p1", Solver.bicgstab(), Solver.gmres()],
  ])("on %s (%#)", async (space, poisson, momentum) => {
    for (const id of ["pressure-correction-rotational", "bdf2-coupled"]) {
      const scheme = schemeOf(id, space)
      const swapped = scheme.pipe(Scheme.poisson(poisson), Scheme.solver("momentum", momentum))
      expect(distance((await velocity(swapped)).values, (await velocity(scheme)).values)).toBeLessThan(1e-9)
    }
  })

  it("but one that cannot solve an equation says so", async () => {
    const scheme = Schemes.vanKan(Mac.grid()).pipe(
      Scheme.operator(Convection.skew({ treatment: "linearized" })),
      Scheme.solver("momentum", Poisson.fft()),
    )
    await expect(velocity(scheme)).rejects.toMatchObject({ _tag: "CompositionError", message: /Solver.bicgstab/ })
  })
})

it("reading the pressure at every step leaves the run as it is, bit for bit", async () => {
  const flow = stirred([9, 8])
  const velocity = (read) =>
    withPlan(flow, Schemes.macRk3(Mac.grid()), { expectedStep: 0.01 }, (plan) => {
      for (let step = 0; step < 5; step++) {
        plan.step(0.01)
        if (read) plan.pressure()
      }
      return [...plan.velocity.past(1)]
    })
  expect(await velocity(true)).toEqual(await velocity(false))
})

it.each([Mac.grid(), Fem.p2p1()])("the fields of a run are copies that outlast it (%#)", async (space) => {
  const options = { scheme: Schemes.vanKan(space), dt: 0.02, monitors: { probe: Monitor.velocity([0.3, 0.4]) } }
  const first = await run({ ...options, flow: stirred([9, 8]), until: 0.1 })
  await run({ ...options, flow: stirred([11, 7]), until: 0.2 })
  expect(first.fields.velocity.at([0.3, 0.4])).toEqual(first.summary.monitors.probe)
  expect(first.fields.pressure.time).toBeCloseTo(0.09, 14)
  expect(() => first.fields.at([2, 0])).toThrow("must lie in the domain, [0, 1] × [0, 1.25]")
})

it.each(["mac", "p2p1"])(
  "Oseen flow on %s converges to the solution that the given velocity carries",
  async (space) => {
    const errors = await each([8, 16, 32], async (n) => {
      const flow = Flow.manufactured({
        domain: Domain.box({ size: [1, 1], cells: [n, n] }),
        viscosity: 0.1,
        equations: "oseen",
        advection: ["1 + t", "x"],
        streamFunction: "sin(2x) cos(y + t)",
        pressure: "x y",
      })
      const scheme = schemeOf("pressure-correction-rotational", space)
      return (await run({ flow, scheme, dt: 0.1 / n, until: 0.1 })).summary.errors.velocity
    })
    for (const order of ordersOf(errors)) expect(order).toBeGreaterThan(1.85)
  },
)
