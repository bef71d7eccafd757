// Two fluids with each kind of side.

import { Boundary, Monitor } from "leray"
import { describe, expect, test } from "vitest"
import { record } from "../../../test/papers/dodd-ferrante/support.ts"
import { run, schemeOf } from "../../../test/support/runs.ts"
import { air, ball, flowOf, water } from "./support.ts"

const monitors = { drop: Monitor.innerFluid() }

describe.each(["fastp-star", "fastp-star-implicit", "two-fluid-unsplit"])("%s", (id) => {
  const scheme = schemeOf(id, "mac")

  test.each([
    { cells: [24, 12], along: [1, 0], boundaries: ["left", "right"], exit: Boundary.outflow() },
    { cells: [12, 24], along: [0, -1], boundaries: ["top", "bottom"], exit: Boundary.pressure(7) },
    { cells: [6, 6, 12], along: [0, 0, 1], boundaries: ["back", "front"], exit: Boundary.outflow() },
  ])("carries a heavy drop along $along and out of the box, without a ripple", async (duct) => {
    const { cells, along, boundaries, exit } = duct
    const size = along.map((it) => 1 + Math.abs(it))
    const centre = size.map((length) => length / 2)
    const flow = flowOf({
      cells,
      size,
      fluids: { levelSet: ball(centre, 0.35), inner: { density: 1000, viscosity: 1e-4 } },
      initial: along,
      boundaries: { [boundaries[0]]: Boundary.velocity(along), [boundaries[1]]: exit },
      otherwise: Boundary.slip(),
    })
    const { readings, fields } = await record({
      _tag: "leray/Simulation",
      flow,
      scheme,
      dt: 0.01,
      until: 1.8,
      monitors,
      output: {},
    })
    const [first, inside] = [readings[0].drop, readings[30].drop]
    expect(inside.volume / first.volume).toBeCloseTo(1, 10)
    const cellsOff = along.map(
      (speed, axis) => Math.min(...cells) * (inside.centroid[axis] - centre[axis] - 0.3 * speed),
    )
    expect(Math.hypot(...cellsOff)).toBeLessThan(0.1)
    expect(readings.at(-1).drop.volume).toBe(0)
    const ripples = fields.velocity.values.map((it, i) => Math.abs(it - along[i % along.length]))
    expect(Math.max(...ripples)).toBeLessThan(1e-9)
  })

  test("drives two layers by a pressure drop, to their exact flux", async () => {
    // With μ = 3 below y = ½ and 1 above, a unit pressure gradient gives the flux
    // (μ₁² + 14 μ₁μ₂ + μ₂²)/(96 μ₁μ₂(μ₁ + μ₂)).
    const flow = flowOf({
      cells: [4, 24],
      fluids: {
        outer: { density: 1, dynamicViscosity: 1 },
        inner: { density: 3, dynamicViscosity: 3 },
        levelSet: ({ y }) => y - 0.5,
      },
      boundaries: { left: Boundary.pressure(1), right: Boundary.pressure(0) },
    })
    const { summary } = await run({ flow, scheme, until: 1, monitors: { ...monitors, flux: Monitor.flux("right") } })
    expect(Math.abs(summary.monitors.flux / (52 / 1152) - 1)).toBeLessThan(0.015)
    expect(summary.monitors.drop.volume).toBeCloseTo(0.5, 8)
  })

  test("fills a tank that is open at the top with the fluid at its inlet", async () => {
    const flow = flowOf({
      cells: [8, 16],
      fluids: { levelSet: ({ y }) => y - 0.3, inner: { density: 1000, viscosity: 1e-4 } },
      gravity: [0, -1],
      initial: [0, 0.5],
      boundaries: { bottom: Boundary.velocity([0, 0.5]), top: Boundary.pressure(5) },
      otherwise: Boundary.slip(),
    })
    const probes = { ...monitors, low: Monitor.pressure([0.5, 0.1]) }
    const { summary } = await run({ flow, scheme, dt: 1e-3, until: 0.6, monitors: probes })
    expect(summary.monitors.drop.volume).toBeCloseTo(0.6, 9)
    expect(Math.abs(summary.monitors.low / (5 + 0.4 + 500) - 1)).toBeLessThan(0.03)
  })
})

test("a drop on a slip side moves as half of a whole one", async () => {
  const fluids = { levelSet: ball([1, 0.6], 0.27), surfaceTension: 0.1 }
  const [half, whole] = await Promise.all(
    [1, 2].map(async (width) => {
      const options = { cells: [16 * width, 16], size: [width, 1], gravity: [0, -1], otherwise: Boundary.slip() }
      const flow = flowOf({ ...options, fluids })
      return (await run({ flow, dt: 0.004, until: 0.3, monitors })).summary.monitors.drop
    }),
  )
  expect(half.centroid[1]).toBeLessThan(0.59)
  expect(half.centroid[1]).toBeCloseTo(whole.centroid[1], 9)
  expect(2 * half.area).toBeCloseTo(whole.area, 9)
})

test("a flat surface with tension leaves through an open side without a kick", async () => {
  const flow = flowOf({
    cells: [6, 16],
    size: [0.01, 0.01],
    fluids: { outer: air, inner: water, surfaceTension: 0.072, levelSet: ({ y }) => y - 0.0083 },
    gravity: [0, -9.81],
    boundaries: { bottom: Boundary.velocity([0, 0.2]), top: Boundary.outflow() },
    otherwise: Boundary.slip(),
  })
  const { summary, fields } = await run({ flow, until: 0.012, monitors: { floor: Monitor.pressure([0.005, 0]) } })
  expect(Math.abs(summary.monitors.floor / (998 * 9.81 * 0.01) - 1)).toBeLessThan(0.03)
  expect(Math.max(...fields.velocity.values.map((it, i) => Math.abs(it - 0.2 * (i % 2))))).toBeLessThan(1e-9)
})

test("a flow rate is not held in fluids of two densities", () => {
  const options = { cells: [4, 4], periodic: ["x"], bulkVelocity: { x: 1 } }
  const levelSet = ({ y }) => y - 0.5
  expect(() => flowOf({ ...options, fluids: { levelSet } })).toThrow(/bulkVelocity needs fluids of one density/)
  expect(flowOf({ ...options, fluids: { levelSet, inner: { density: 1, viscosity: 1 } } }).bulkVelocity.x).toBe(1)
})
