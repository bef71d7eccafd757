import { Boundary, Domain, Fem, Flow, Mac, Monitor, Schemes, Simulation } from "leray"
import { describe, expect, test } from "vitest"
import { maxDistance } from "../support/fields.ts"
import { run } from "../support/runs.ts"
import { solveSteady } from "./support.ts"
import { annulus, couetteInRing, sourceInRing } from "../support/shapes.ts"

const { sin, cos, exp, PI } = Math

/** The coordinates of the places at which fields hold their values. */
function placesOf(geometry) {
  if (geometry.kind === "mesh") {
    const { points, dimension } = geometry
    return Array.from({ length: points.length / dimension }, (_, k) => [
      ...points.subarray(k * dimension, (k + 1) * dimension),
    ])
  }
  const [xs, ys] = geometry.coordinates.map((lines) => [...lines.slice(1)].map((end, i) => (end + lines[i]) / 2))
  return ys.flatMap((y) => xs.map((x) => [x, y]))
}

const rms = (errors) => Math.hypot(...errors) / Math.sqrt(errors.length)

describe("a Stokes flow through a square", () => {
  // ψ = y eˣ sin y + y is biharmonic.
  const psi = ([x, y]) => y * exp(x) * sin(y) + y
  const vorticity = ([x, y]) => -2 * exp(x) * cos(y)
  const velocity = ({ x, y }) => [exp(x) * (sin(y) + y * cos(y)) + 1, -y * exp(x) * sin(y)]
  const scattered = Array.from({ length: 200 }, (_, k) => [(0.7548 * k) % 1, (0.5698 * k) % 1])

  async function errorsOf(space, count) {
    const domain = Domain.box({ size: [1, 1], cells: [count, count] })
    const flow = Flow.make({
      domain,
      viscosity: 2,
      density: 3,
      equations: "stokes",
      otherwise: Boundary.velocity(velocity),
    })
    const { fields } = await solveSteady(flow, space)
    const places = placesOf(fields.geometry)
    return [
      scattered.map((point) => fields.streamFunction.at(point) - psi(point)),
      places.map((point, k) => fields.streamFunction.values[k] - psi(point)),
      scattered.map((point) => fields.vorticity.at(point) - vorticity(point)),
      places.map((point, k) => fields.vorticity.values[k] - vorticity(point)),
      // Next to a corner, the staggered grid's shear is of first order.
      scattered.map(([s]) => fields.wallShear("bottom", [0.1 + 0.8 * s, 0])[0] - 12 * exp(0.1 + 0.8 * s)),
    ].map(rms)
  }

  test.each([
    ["mac", Mac.grid(), 16, [2, 2, 2, 1.5, 2]],
    ["p2p1", Fem.p2p1(), 4, [3, 3, 2, 2, 2]],
    ["q2q1", Fem.q2q1(), 4, [3, 3, 2, 2, 2]],
    ["rannacher-turek", Fem.rannacherTurek(), 8, [2, 2, 1, 1, 1]],
  ])("has its stream function, vorticity and shear at the orders of %s", async (_name, space, count, orders) => {
    const [coarse, fine] = [await errorsOf(space, count), await errorsOf(space, 2 * count)]
    const measured = coarse.map((error, k) => Math.log2(error / fine[k]))
    expect(measured.filter((order, k) => !(order > orders[k] - 0.25))).toEqual([])
  })
})

test.each([
  ["mac", Mac.grid(), 32],
  ["p2p1", Fem.p2p1(), 12],
])("monitors on %s read what the fields do, in a periodic flow with slip sides", async (_name, space, count) => {
  const psi = ([x, y]) => y + (cos(2 * PI * x) * sin(PI * y)) / PI
  const flow = Flow.make({
    domain: Domain.box({ size: [1, 1], cells: [count, count], periodic: ["x"] }),
    viscosity: 1e-3,
    density: 2,
    otherwise: Boundary.slip(),
    initial: ({ x, y }) => [1 + cos(2 * PI * x) * cos(PI * y), 2 * sin(2 * PI * x) * sin(PI * y)],
  })
  const point = [0.995, 0.4]
  const monitors = {
    psi: Monitor.streamFunction(point),
    curl: Monitor.vorticity(point),
    shear: Monitor.wallShear("top", point),
    line: Monitor.line([0, 0], [1, 1], 5),
  }
  const scheme = Schemes.pressureCorrectionRotational(space)
  const { summary, fields } = await run({ flow, scheme, dt: 1e-5, until: 1e-5, monitors })
  const { psi: level, curl, shear, line } = summary.monitors
  expect([level, curl]).toEqual([fields.streamFunction.at(point), fields.vorticity.at(point)])
  expect(shear).toEqual(fields.wallShear("top", point))
  expect(Math.abs(level - psi(point))).toBeLessThan(1e-3)
  expect(Math.abs(curl / (5 * PI ** 2 * (psi(point) - point[1])) - 1)).toBeLessThan(0.03)
  const samples = fields.line([0, 0], [1, 1], 5)
  expect(samples.map((sample) => sample.point[0])).toEqual([0, 0.25, 0.5, 0.75, 1])
  expect(line[3].velocity).toEqual(samples[3].velocity)
  expect(line[3].pressure).toBeCloseTo(samples[3].pressure, 12)
})

test("round a hole, the stream function finds the hole's level, and shear follows the curved side", async () => {
  const { fields } = await solveSteady(couetteInRing(annulus(6, { skew: 0.3 })), Fem.p2p1())
  const psi = (r) => 6 * Math.log(r / 2) - (r * r - 4) / 2
  const radii = [1, 1.3, 1.7, 1.99]
  const levels = radii.map((r) => fields.streamFunction.at([r * cos(2), r * sin(2)]))
  expect(maxDistance(levels, radii.map(psi))).toBeLessThan(1e-3)
  // The point lies off the side, and the friction's stress is 3 u = −3 along the circle.
  expect(maxDistance(fields.wallShear("right", [3 * cos(1), 3 * sin(1)]), [3 * sin(1), -3 * cos(1)])).toBeLessThan(0.03)
})

test("an axisymmetric flow has Stokes's stream function", async () => {
  const flow = Flow.make({
    domain: Domain.box({ size: [1, 1], cells: [2, 6] }),
    viscosity: 1,
    axisymmetric: true,
    boundaries: {
      left: Boundary.pressure(4),
      right: Boundary.pressure(0),
      bottom: Boundary.axis(),
      top: Boundary.wall(),
    },
  })
  const { fields, summary } = await solveSteady(flow, Fem.p2p1(), { monitors: { drag: Monitor.force("top") } })
  const levels = [0.5, 1].map((r) => fields.streamFunction.at([0.4, r]))
  expect(maxDistance(levels, [7 / 64, 1 / 4])).toBeLessThan(2e-4)
  expect(maxDistance(summary.monitors.drag, [4 * PI, 0])).toBeLessThan(1e-8)
})

test.each([Mac.grid(), Fem.p2p1()])("in 3D on $name, vorticity and shear are vectors", async (space) => {
  const velocity = ({ x, y, z }) => [2 * y + z, 3 * z, 5 * x]
  const domain = Domain.box({ size: [1, 1, 1], cells: [3, 3, 3] })
  const flow = Flow.make({ domain, viscosity: 1, equations: "stokes", otherwise: Boundary.velocity(velocity) })
  const { fields } = await solveSteady(flow, space)
  expect(maxDistance(fields.vorticity.at([0.1, 0.5, 1]), [-3, -4, -2])).toBeLessThan(1e-7)
  expect(
    maxDistance(
      fields.vorticity.values,
      fields.vorticity.values.map((_, k) => [-3, -4, -2][k % 3]),
    ),
  ).toBeLessThan(1e-7)
  expect(maxDistance(fields.wallShear("back", [0.4, 0.3, 0]), [6, 3, 0])).toBeLessThan(1e-7)
  expect(() => fields.streamFunction.at([0, 0, 0])).toThrow(/only a 2D flow/)
  expect(() => Simulation.make({ flow, until: 1, monitors: { psi: Monitor.streamFunction([0, 0, 0]) } })).toThrow(
    /only a 2D flow/,
  )
})

test("what cannot be read is refused with its cause", async () => {
  const flow = sourceInRing(annulus(2))
  const { fields } = await solveSteady(flow, Fem.p2p1())
  expect(() => fields.streamFunction.values).toThrow(/a net flux of 6.2\d crosses the hole/)
  expect(() => fields.line([-1.5, 0], [1.5, 0], 3)).toThrow(/\[0, 0\] must lie in the domain/)
  expect(() => fields.wallShear("top", [0, 0])).toThrow(/no side "top"/)
  expect(() => fields.wallShear("left", [0])).toThrow(/an array of 2 numbers/)
  expect(() => Monitor.line([0, 0], [1, 1], 1)).toThrow(/2 or more/)
})
