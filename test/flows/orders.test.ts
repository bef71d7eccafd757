// Orders of accuracy on manufactured flows with walls.

import { describe, expect, it } from "vitest"
import { Boundary, Convection, Domain, Fem, Flow, Mac, Scheme, Schemes, Stabilizer, Stage, Time } from "leray"
import { distance, each, ordersOf, pressureCorrection, run, schemeOf } from "../support/runs.ts"

const bump = "sin(pi x)^2 sin(pi y)^2"

async function spaceOrders(scheme, counts, makeFlow, dt = 0.01) {
  const runs = await each(counts, (n) => run({ flow: makeFlow(n), scheme, dt, until: 0.1 }))
  return {
    velocity: ordersOf(runs.map(({ summary }) => summary.errors.velocity)),
    pressure: ordersOf(runs.map(({ summary }) => summary.errors.pressure)),
  }
}

function walled(n) {
  return Flow.manufactured({
    domain: Domain.box({ size: [1, 1], cells: [n, (3 * n) / 2] }),
    viscosity: 0.1,
    streamFunction: `${bump} * exp(x) / 4`,
    pressure: "cos(pi x) sin(2 y)",
    otherwise: Boundary.wall(),
  })
}

describe("order in space", () => {
  it.each(["advective", "divergence", "skew"])("is 2 on MAC in 2D, with %s convection", async (form) => {
    const scheme = Schemes.pressureCorrectionRotational(Mac.grid()).pipe(Scheme.operator(Convection[form]()))
    const { velocity, pressure } = await spaceOrders(scheme, [16, 32, 64], walled, 0.002)
    for (const order of [...velocity, ...pressure]) expect(order).toBeGreaterThan(1.9)
    for (const order of velocity) expect(order).toBeLessThan(2.1)
  })

  it("is 2 on MAC in 3D", async () => {
    const cube = (n) =>
      Flow.manufactured({
        domain: Domain.box({ size: [1, 1, 1], cells: [n, (3 * n) / 2, n] }),
        viscosity: 0.1,
        streamFunction: [1, "x", "y"].map((factor) => `${factor} * ${bump} sin(pi z)^2 / 4`),
        pressure: "cos(pi x) sin(2 y) exp(z)",
        otherwise: Boundary.wall(),
      })
    const { velocity, pressure } = await spaceOrders(Schemes.vanKan(Mac.grid()), [8, 16, 32], cube)
    for (const order of velocity) expect(order).toBeCloseTo(2, 0.7)
    expect(pressure.at(-1)).toBeGreaterThan(1.9)
  })

  it.each(["advective", "divergence", "skew"])("is 3 for the P2 velocity, with %s convection", async (form) => {
    const scheme = Schemes.pressureCorrectionRotational(Fem.p2p1()).pipe(Scheme.operator(Convection[form]()))
    const { velocity, pressure } = await spaceOrders(scheme, [8, 16, 32], walled, 0.005)
    for (const order of velocity) expect(order).toBeGreaterThan(2.9)
    for (const order of pressure) expect(order).toBeGreaterThan(1.9)
  })

  it("is 2 for stabilized P1/P1", async () => {
    const stabilized = Scheme.stabilizer(Stabilizer.pressureLaplacian())
    const scheme = Schemes.pressureCorrectionRotational(Fem.p1p1()).pipe(stabilized)
    const { velocity } = await spaceOrders(scheme, [16, 32, 64], walled)
    for (const order of velocity) expect(order).toBeGreaterThan(1.85)
  })
})

/** The orders of the differences between runs on one grid, in which the error in space cancels. */
async function timeOrders(scheme, flow, steps = [40, 80, 160, 320]) {
  const runs = await each(steps, (count) => run({ flow, scheme, dt: 0.5 / count, until: 0.5 }))
  const values = runs.map(({ fields }) => fields.velocity.values)
  return ordersOf(values.slice(1).map((fine, i) => distance(values[i], fine)))
}

describe("order in time", () => {
  const options = {
    domain: Domain.box({ size: [1, 1], cells: [6, 7] }),
    viscosity: 0.1,
    pressure: "cos(pi x) y cos(3t)",
  }
  const movingWalls = Flow.manufactured({ ...options, streamFunction: "sin(2x + 1) cos(2y) (1 + sin(4t)) / 3" })
  const fixedWalls = Flow.manufactured({ ...options, streamFunction: `${bump} (1 + sin(4t)) / 4` })

  it.each([
    ["mac-rk3", "mac", 2],
    ["kim-moin", "mac", 2],
    ...["mac", "p2p1"].flatMap((space) => [
      ["chorin", space, 1],
      ["van-kan", space, 2],
      ["pressure-correction-standard", space, 2],
      ["pressure-correction-rotational", space, 2],
    ]),
  ])("of %s on %s is %i, with moving walls", async (id, space, order) => {
    const orders = await timeOrders(schemeOf(id, space), movingWalls)
    expect(orders.at(-1)).toBeGreaterThan(order - 0.1)
  })

  it("of mac-rk3 is 3 with walls at rest", async () => {
    for (const order of await timeOrders(Schemes.macRk3(Mac.grid()), fixedWalls)) expect(order).toBeCloseTo(3, 0.7)
  })

  it.each(["extrapolated", "linearized"])("of coupled BDF3 is 3, with %s convection", async (treatment) => {
    const scheme = Scheme.on(Mac.grid()).pipe(
      Scheme.time(Time.bdf(3)),
      Scheme.operator(Convection.skew({ treatment })),
      Scheme.step(Stage.solveCoupled()),
    )
    for (const order of await timeOrders(scheme, movingWalls, [20, 40, 80, 160])) expect(order).toBeCloseTo(3, 0.5)
  })

  it.each([
    [Time.bdf(2), "explicit", 1],
    [Time.bdf(2), "linearized", 2],
    [Time.theta(0.7), "extrapolated", 1],
    [Time.adamsBashforth2(), "explicit", 2],
    [Time.rk3(), "explicit", 2],
  ])("of composition %# is as its parts say", async (time, treatment, order) => {
    const convection = Scheme.operator(Convection.skew({ treatment }))
    const scheme = Scheme.on(Mac.grid()).pipe(Scheme.time(time), convection, pressureCorrection())
    // A first-order error shows only when the step is small enough for it to outweigh the second-order ones.
    const orders = await timeOrders(scheme, movingWalls, order === 1 ? [800, 1600, 3200] : undefined)
    expect(orders.at(-1)).toBeCloseTo(order, 0.5)
  })

  it("of Kim and Moin falls to 1 without its wall values", async () => {
    const scheme = Schemes.kimMoin(Mac.grid()).pipe(
      Scheme.step(
        Stage.predictVelocity({ pressure: "none" }),
        Stage.solvePressureIncrement(),
        Stage.correctVelocity(),
        Stage.updatePressure({ rotational: true }),
      ),
    )
    expect((await timeOrders(scheme, movingWalls)).at(-1)).toBeCloseTo(1, 0.7)
  })
})
