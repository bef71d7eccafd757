import { Boundary, Domain, Fem, Flow, Mac, Monitor, Schemes, Simulation } from "leray"
import { describe, expect, test } from "vitest"
import { expectBetween } from "../support/figures.ts"
import { maxDistance } from "../support/fields.ts"
import { run, withPlan } from "../support/runs.ts"
import { solveSteady } from "./support.ts"
import { annulus, couetteInRing, mapped, sourceInRing, turn } from "../support/shapes.ts"

const rotational = Schemes.pressureCorrectionRotational(Fem.p2p1())
const viscosities = ["laplacian", "stress", "divCurl"]

// Guermond and Quartapelle (1997), their sides Γ2 and Γ3.
test.each([0, 2])("a channel with given pressures and a friction of %d is exact", async (friction) => {
  const flow = Flow.make({
    domain: Domain.box({ size: [1, 1], cells: [4, 4] }),
    viscosity: 0.5,
    density: 2,
    boundaries: {
      left: Boundary.pressure(2),
      right: Boundary.pressure(0),
      bottom: Boundary.slip({ friction }),
      top: Boundary.wall(),
    },
    exact: { velocity: ({ y }) => [(1 - y) * (y + 1 / (1 + friction)), 0], pressure: ({ x }) => 2 * (1 - x) },
    initial: [0, 0],
  })
  const monitors = { force: Monitor.force("bottom"), shear: Monitor.wallShear("bottom", [0.3, 0]) }
  const { summary } = await run({ flow, scheme: rotational, dt: 0.1, until: 30, monitors })
  expect(Math.max(summary.errors.velocity, summary.errors.pressure)).toBeLessThan(1e-10)
  const drag = friction / (1 + friction)
  expect(maxDistance(summary.monitors.force, [drag, -1])).toBeLessThan(1e-9)
  expect(maxDistance(summary.monitors.shear, [drag, 0])).toBeLessThan(1e-9)
})

describe("a traction", () => {
  // u = (x², −2xy) g(t) and p = (x + y) g(t), with ρ = 2 and μ = 1.
  const stokes = (g, rate) => {
    const velocity = ({ x, y, t }) => [x * x * g(t), -2 * x * y * g(t)]
    return Flow.make({
      domain: Domain.box({ size: [1, 1], cells: [3, 3] }),
      dynamicViscosity: 1,
      density: 2,
      equations: "stokes",
      boundaries: { right: Boundary.traction(({ y, t }) => [(1 - y) * g(t), -2 * y * g(t)]) },
      otherwise: Boundary.velocity(velocity),
      force: ({ x, y, t }) => [x * x * rate(t) - g(t) / 2, -2 * x * y * rate(t) + g(t) / 2],
      exact: { velocity, pressure: ({ x, y, t }) => (x + y) * g(t) },
    })
  }

  test.each(viscosities)("fixes the pressure's level, in the user's units, under the %s form", async (viscosity) => {
    const { summary } = await solveSteady(
      stokes(
        () => 1,
        () => 0,
      ),
      Fem.p2p1(),
      { viscosity },
    )
    expect(Math.max(summary.errors.velocity, summary.errors.pressure)).toBeLessThan(1e-9)
  })

  test("that changes in time keeps the order of the scheme", async () => {
    const flow = stokes(Math.cos, (t) => -Math.sin(t))
    const errorAt = async (dt) =>
      (await run({ flow, scheme: Schemes.bdf2Coupled(Fem.p2p1()), dt, until: 1 })).summary.errors
    const [coarse, fine] = [await errorAt(0.1), await errorAt(0.05)]
    expectBetween([coarse.velocity / fine.velocity, coarse.pressure / fine.pressure], 3.6, 4.6)
  })
})

describe.each([2, 3])("a channel that is turned, in %i dimensions,", (dimension) => {
  const cells = dimension === 2 ? [4, 3] : [2, 2, 2]
  const only = (vector) => vector.slice(0, dimension)
  const outlets = {
    pressure: () => Boundary.pressure(0.3),
    traction: (move) => Boundary.traction(move(only([-0.3, 0.2, 0.1]))),
  }

  async function solve(outlet, move, back) {
    const inflow = ({ x, y, z }) => move(only([1 + back(only([x, y, z]))[1], 0.3, 0.2]))
    const flow = Flow.make({
      domain: mapped(cells, move),
      viscosity: 0.1,
      boundaries: {
        left: Boundary.velocity(inflow),
        right: outlets[outlet](move),
        top: Boundary.slip({ friction: 3 }),
      },
      otherwise: Boundary.slip(),
    })
    const monitors = { force: Monitor.force("top"), flux: Monitor.flux("bottom") }
    const { summary, fields } = await run({ flow, scheme: rotational, dt: 0.05, until: 0.2, monitors })
    const places = [
      [0.6, 0.3, 0.4],
      [1, 0, 0],
      [1, 0.5, 1],
      [0, 1, 0.5],
    ].map((point) => fields.at(move(only(point))))
    const { force, flux } = summary.monitors
    return [...places.flatMap(({ velocity, pressure }) => [...back(velocity), pressure]), ...back(force), flux]
  }

  test.each(Object.keys(outlets))("gives the aligned result with a %s at its end", async (outlet) => {
    const aligned = await solve(
      outlet,
      (it) => it,
      (it) => it,
    )
    const turned = await solve(
      outlet,
      (it) => turn(it),
      (it) => turn(it, true),
    )
    expect(aligned[0]).toBeGreaterThan(1)
    expect(maxDistance(aligned, turned)).toBeLessThan(1e-7)
  })
})

describe("in a ring", () => {
  test.each([true, false])("with slip walls a rigid rotation persists (curved cells: %s)", async (curved) => {
    const flow = Flow.make({
      domain: annulus(2, { curved }),
      viscosity: 1,
      equations: "stokes",
      otherwise: Boundary.slip(),
      exact: { velocity: ({ x, y }) => [-y, x], pressure: 0 },
    })
    const { summary } = await run({ flow, scheme: rotational, dt: 0.2, until: 2 })
    expect(summary.errors.velocity).toBeLessThan(1e-12)
  })

  test.each([
    ["p2p1", Fem.p2p1(), {}],
    ["straight p2p1", Fem.p2p1(), { curved: false }],
    ["q2q1 in 3D", Fem.q2q1(), { cubes: true, layers: 1 }],
    ["Crouzeix–Raviart in 3D", Fem.crouzeixRaviart(), { curved: false, layers: 1 }],
  ])("no velocity of %s leaks through uneven slip sides", async (_name, space, options) => {
    const flow = Flow.make({
      domain: annulus(1, { skew: 0.3, around: 14, ...options }),
      viscosity: 1,
      otherwise: Boundary.slip(),
    })
    await withPlan(flow, Schemes.pressureCorrectionStandard(space), { expectedStep: 1 }, ({ arena, space: built }) => {
      const field = arena.vector(built.velocity.size)
      field.forEach((_, k) => (field[k] = Math.sin(k * k)))
      expect(Math.abs(built.flux("right", field))).toBeGreaterThan(0.01)
      built.velocity.constrain(field, 0)
      expect(Math.abs(built.flux("right", field))).toBeLessThan(1e-13)
    })
  })

  test("a fluid under gravity stays at rest between curved slip sides", async () => {
    const domain = annulus(2, { skew: 0.3, curved: false })
    const flow = Flow.make({ domain, viscosity: 1, otherwise: Boundary.slip({ friction: 1 }), force: [0, -10] })
    const { fields } = await run({ flow, scheme: rotational, dt: 0.1, until: 0.3 })
    expect(Math.max(...fields.velocity.values.map(Math.abs))).toBeLessThan(1e-10)
  })

  test.each(viscosities)("friction and a given pressure converge under the %s form", async (viscosity) => {
    const errorOf = async (flow) => (await solveSteady(flow, Fem.p2p1(), { viscosity })).summary.errors.velocity
    const [coarse, fine] = [2, 4].map((count) => annulus(count, { skew: 0.3 }))
    for (const flowIn of [couetteInRing, sourceInRing]) {
      expectBetween([Math.log2((await errorOf(flowIn(coarse))) / (await errorOf(flowIn(fine))))], 2.6, 3.2)
    }
  })
})

test("pressure correction settles on the coupled steady state at an outflow", async () => {
  const flow = Flow.make({
    domain: Domain.box({ size: [1, 1], cells: [4, 4] }),
    viscosity: 0.1,
    boundaries: { left: Boundary.velocity(({ y }) => [12 * y * y * (1 - y), 0]), right: Boundary.outflow() },
    otherwise: Boundary.wall(),
  })
  const coupled = (await solveSteady(flow, Fem.p2p1())).fields
  for (const scheme of [rotational, Schemes.pressureCorrectionStandard(Fem.p2p1())]) {
    const { fields } = await run({ flow, scheme, dt: 0.05, until: { steady: 1e-9, latest: 1000 } })
    expect(maxDistance(fields.velocity.values, coupled.velocity.values)).toBeLessThan(1e-6)
    expect(maxDistance(fields.pressure.values, coupled.pressure.values)).toBeLessThan(1e-6)
  }
  expect(Math.abs(coupled.pressure.at([1, 0.5]))).toBeGreaterThan(1e-3)
})

test("bad conditions are refused with their cause", () => {
  const domain = Domain.box({ size: [1, 1], cells: [4, 4] })
  const flowWith = (top) => Flow.make({ domain, viscosity: 1, boundaries: { top }, otherwise: Boundary.wall() })
  const onGrid = (top) => () => Simulation.make({ flow: flowWith(top), scheme: Schemes.macRk3(Mac.grid()), until: 1 })
  expect(() => Boundary.slip({ friction: -1 })).toThrow(/friction/)
  expect(() => flowWith(Boundary.traction([1, 0, 0]))).toThrow(/traction of side top/)
  expect(onGrid(Boundary.traction([1, 0]))).toThrow(/cannot impose the traction of side top.*Fem.p2p1/)
  expect(onGrid(Boundary.slip({ friction: 1 }))).toThrow(/cannot impose the friction of side top/)
  expect(onGrid(Boundary.slip({ friction: 0 }))).not.toThrow()
})
