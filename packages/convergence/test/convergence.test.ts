import { Boundary, Convergence, Domain, Fem, Flow, Mac, Schemes, Simulation, Wavelet } from "leray"
import { describe, expect, test } from "vitest"
import { converge, expectOrder, square, vortex } from "./support.ts"

describe("in time", () => {
  test("a flow that the space contains is measured against its exact solution", async () => {
    const formulas = { velocity: ["y cos(3 t)", "-x cos(3 t)"], pressure: "x sin(t)", equations: "stokes" }
    const flow = Flow.manufactured({ domain: square(4), viscosity: 1, ...formulas })
    const result = await converge({ flow, dt: 0.025, scheme: Schemes.bdf2Coupled(Fem.p2p1()) }, { in: "time" })
    expectOrder(result.velocity, "exact", 2)
    expectOrder(result.pressure, "exact", 2)
    expect(result.levels.map(({ dt }) => dt)).toEqual([0.025, 0.0125, 0.00625, 0.003125])
    expect(result.notes).toEqual([])
  })

  test("the grid's error is found as a floor, and not passed off as an order", async () => {
    const simulation = { flow: vortex(square(8)), dt: 0.025, scheme: Schemes.vanKan(Mac.grid()) }
    const { velocity, pressure, notes } = await converge(simulation, { in: "time" })
    expectOrder(velocity, "self", 2)
    // This pressure lies half a step back. Compared there, it would seem to be first order.
    expectOrder(pressure, "self", 2)
    expect(velocity.floor / velocity.exactErrors.at(-1)).toBeCloseTo(1, 2)
    expect(notes.join()).toMatch(/floor.*Self-convergence.*more cells/)
  })

  test("without dt it chooses a step, and with three levels it adds the one that a fit needs", async () => {
    const titles = []
    const flow = { ...vortex(square(8)), exact: undefined }
    const result = await converge({ flow }, { in: "time", levels: 3 }, { start: (title) => titles.push(title) })
    expectOrder(result.velocity, "self", 3)
    expect(result.scheme).toBe("mac-rk3")
    expect(titles.map((title) => title.slice(0, 7))).toEqual(["Trial r", "Level 1", "Level 2", "Level 3", "Level 4"])
  })

  test("all levels end together if dt does not divide the end time", async () => {
    const simulation = { flow: vortex(square(8)), dt: 0.012, scheme: Schemes.chorin(Mac.grid()) }
    const { levels, time, velocity } = await converge(simulation, { in: "time" })
    expect(levels.map(({ steps }) => steps)).toEqual([42, 84, 168, 336])
    expect(time).toBeCloseTo(0.504, 12)
    expectOrder(velocity, "self", 1)
  })

  test("steps that do not resolve the flow are not in the asymptotic range", async () => {
    const flow = vortex(square(8), "cos(60 t)", { equations: "stokes" })
    const { velocity } = await converge({ flow, dt: 0.25, scheme: Schemes.bdf2Coupled(Mac.grid()) }, { in: "time" })
    expect(velocity.verdict).toBe("not-asymptotic")
  })

  test("round-off has no order", async () => {
    const flow = Flow.manufactured({ domain: square(4), viscosity: 0.01, velocity: [0, 0], pressure: "-9.81 y" })
    const { velocity, pressure } = await converge({ flow, dt: 0.1 }, { in: "time", relative: true })
    for (const field of [velocity, pressure]) {
      expect(field).toMatchObject({ verdict: "round-off", order: null, orders: [null, null, null] })
    }
  })

  test("a level that blows up is named", async () => {
    const failing = converge({ flow: vortex(square(16)), dt: 0.5, until: 50 }, { in: "time" })
    await expect(failing).rejects.toThrow(/Level 1 of 4: 16 × 16 cells, dt = 0.5.*unstable/)
  })
})

describe("in space", () => {
  test("the step is lowered until it is stable on the finest grid, and errors are those of a run", async () => {
    const flow = vortex(square(8), "cos(3 t)", { density: 1000 })
    const { levels, notes, velocity, pressure } = await converge(
      { flow, dt: 0.025, until: 0.1 },
      { in: "space", levels: 3 },
    )
    expectOrder(velocity, "exact", 2)
    expectOrder(pressure, "exact", 2)
    expect(notes.join()).toMatch(/0.025 is past the finest grid's step limit/)
    const { summary } = await Simulation.runPromise(Simulation.make({ flow, dt: levels[0].dt, until: 0.1 }))
    expect(velocity.errors[0] / summary.errors.velocity).toBeCloseTo(1, 9)
    expect(pressure.errors[0] / summary.errors.pressure).toBeCloseTo(1, 9)
  })

  test("the step's error is found as a floor, and not passed off as an order", async () => {
    const simulation = { flow: vortex(square(8)), dt: 0.00625, scheme: Schemes.chorin(Mac.grid()) }
    const { velocity, notes } = await converge(simulation, { in: "space" })
    expectOrder(velocity, "self", 2)
    expect(velocity.floor / velocity.exactErrors.at(-1)).toBeCloseTo(1, 0)
    expect(notes.join()).toMatch(/floor.*smaller dt/)
    expect((await converge(simulation, { in: "space", levels: 3 })).velocity.verdict).toBe("too-few-levels")
  })

  test("a wrong exact solution is not excused as a floor", async () => {
    const right = vortex(square(4))
    const flow = { ...right, initial: right.exact.velocity, exact: { velocity: [0, 0], pressure: 0 } }
    const { velocity } = await converge({ flow, until: 0.1 }, { in: "space", levels: 3 })
    expect(velocity).toMatchObject({ against: "exact", verdict: "not-asymptotic" })
  })

  test("a run to a steady state says when its tolerance masks the grid's error", async () => {
    const flow = Flow.make({
      domain: square(4),
      viscosity: 1,
      force: ({ y }) => [y * y, 0],
      otherwise: Boundary.wall(),
    })
    const simulation = { flow, dt: 0.002, scheme: Schemes.bdf2Coupled(Mac.grid()) }
    const notesAt = async (steady) =>
      (await converge({ ...simulation, until: { steady, latest: 10 } }, { in: "space", levels: 3 })).notes
    expect((await notesAt(3000)).join()).toMatch(/until.steady.*may mask/)
    expect(await notesAt(1e-2)).toEqual([])
  })
})

test("the scalars of a transport flow are measured", async () => {
  const domain = Domain.box({ size: [2 * Math.PI], cells: [64], periodic: ["x"] })
  const exact = ({ x, t }) => Math.exp(-0.1 * t) * Math.sin(x - t)
  const flow = Flow.make({
    domain,
    equations: "transport",
    advection: [1],
    scalars: { T: { diffusivity: 0.1, exact } },
  })
  const scheme = Schemes.adaptiveVagueletteBdf2(Wavelet.periodic({ family: "meyer", threshold: 0, width: Infinity }))
  const result = await converge({ flow, scheme, dt: 0.025 }, { in: "time" })
  expectOrder(result.scalars.T, "exact", 2)
  expect(result).toMatchObject({ transport: true, velocity: { verdict: "round-off" } })
})

test("bad input is refused before any run", async () => {
  const flow = vortex(square(8))
  await expect(converge({ flow }, { in: "tim" })).rejects.toThrow(/in is "tim"; it must be one of "time"/)
  await expect(converge({ flow }, { in: "time", levels: 2 })).rejects.toThrow(/levels is 2.*from 3 to 12/)
  await expect(converge({ flow }, { in: "space", levels: 12 })).rejects.toThrow(/fewer levels/)
  await expect(converge({ flow, until: { steady: 1e-6, latest: 9 } }, { in: "time" })).rejects.toThrow(
    /no order in time/,
  )
  expect(() => Convergence.study({ cases: {}, in: "time" })).toThrow(/cases is empty/)
  expect(() => Convergence.study({ cases: { a: flow }, in: "time" })).toThrow(/case "a" is a Flow/)
})
