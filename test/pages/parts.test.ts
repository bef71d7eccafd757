import { Effect } from "effect"
import katex from "katex"
import { expect, it } from "vitest"
import { dominantFrequency, latticesOf, makeHistories, packFrame, sampleFrame } from "@leray/report"
import { Boundary, catalogue, Domain, findSpace, Flow, Poisson, Scheme, Simulation } from "leray"
import { toTex } from "../../packages/report/page/tex.ts"
import { unpackFrame } from "../../packages/report/src/page/packing.ts"
import { run, schemeOf } from "../support/runs.ts"

it("every equation of the catalogue can be typeset", () => {
  const within = (items) => items.flatMap(({ equations, children = [] }) => [...equations, ...within(children)])
  const described = catalogue.flatMap(({ make, spaces }) =>
    spaces.map((name) => Scheme.describe(make(findSpace(name)))),
  )
  const equations = new Set(described.flatMap(({ parts, stages }) => within([parts, ...Object.values(stages)].flat())))
  expect(equations.size).toBeGreaterThan(80)
  for (const equation of equations) {
    expect.soft(() => katex.renderToString(toTex(equation), { strict: false }), equation).not.toThrow()
  }
  expect(toTex("uⁿ⁺¹ = ũ − ½τ∇φ_h")).toBe("u^{n+1} = \\tilde{u} - \\tfrac12 τ∇φ_{h}")
})

it("the dominant frequency is found on uneven steps, beside a drift and a harmonic, and not in a decay", () => {
  const times = Array.from({ length: 900 }, (_, k) => 0.02 * k + 0.006 * Math.sin(k))
  const wave = (t) => 3 + 0.1 * t + Math.sin(2 * Math.PI * 1.37 * t) + 0.4 * Math.cos(2 * Math.PI * 2.74 * t)
  expect(dominantFrequency(times, times.map(wave))).toBeCloseTo(1.37, 3)
  for (const calm of [(t) => Math.exp(-t / 2), () => 1, (t) => 1 + 1e-15 * Math.sin(9 * t)]) {
    expect(dominantFrequency(times, times.map(calm))).toBeUndefined()
  }
})

it("a long history keeps a bounded number of evenly spread rows, and the last", () => {
  const histories = makeHistories(10)
  for (let k = 0; k < 70; k++) histories.add(k, [["double", 2 * k]])
  const { times, columns } = histories.read()
  expect(times).toEqual([0, 8, 16, 24, 32, 40, 48, 56, 64, 69])
  expect(columns).toEqual([{ name: "double", values: times.map((time) => 2 * time) }])
})

it("each slice of a 3D flow has its velocity, and the vorticity toward the viewer, to 16 bits", async () => {
  const turning = ({ x, y, z }) => [2 * z - 3 * y, 3 * x - z, y - 2 * x]
  const domain = Domain.box({ size: [1, 2, 1], cells: [4, 4, 4] })
  const flow = Flow.make({
    domain,
    viscosity: 1,
    equations: "stokes",
    initial: turning,
    otherwise: Boundary.velocity(turning),
  })
  const { fields } = await run({ flow, dt: 1e-4, until: 1e-4 })
  const { planes } = unpackFrame(packFrame(sampleFrame(fields, latticesOf(fields, 300))))
  // The vorticity is (2, 4, 6). With x rightward and z upward, y points away; so does x, with z rightward and y upward.
  expect(planes.map(({ cut }) => cut)).toEqual([2, 1, 0].map((axis) => ({ axis, at: domain.size[axis] / 2 })))
  planes.forEach(({ quantities }, k) => expect(quantities[1].values[40]).toBeCloseTo([6, -4, -2][k], 4))
  const [{ xs, ys, velocity }] = planes
  expect(velocity[0][3 * xs.length + 2]).toBeCloseTo(1 - 3 * ys[3], 3)
})

it.each([
  ["van-kan", schemeOf("van-kan", "p2p1"), true],
  ["mac-rk3", schemeOf("mac-rk3", "mac"), true],
  ["mac-rk3 with conjugate gradients", schemeOf("mac-rk3", "mac").pipe(Scheme.poisson(Poisson.cg())), false],
])("looking at %s after every step changes no bit of its results", async (_name, scheme, hasPressure) => {
  const domain = Domain.box({ size: [1, 1], cells: [8, 8] })
  const lid = Boundary.velocity(({ x }) => [x * (1 - x), 0])
  const flow = Flow.make({ domain, viscosity: 0.1, boundaries: { top: lid }, otherwise: Boundary.wall() })
  const simulation = Simulation.make({ flow, scheme, dt: 0.01, until: 0.05 })
  const seen = []
  const watched = await Effect.runPromise(Simulation.run(simulation, { preview: (_, look) => seen.push(look()) }))
  const { fields } = await Simulation.runPromise(simulation)
  expect([seen.length, seen[3].pressure !== undefined]).toEqual([6, hasPressure])
  expect(seen[5].velocity.values).toEqual(fields.velocity.values)
  expect(watched.fields.pressure.values).toEqual(fields.pressure.values)
})
