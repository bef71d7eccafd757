import { readdirSync } from "node:fs"
import { planResults } from "@leray/io"
import * as Leray from "leray"
import { Boundary, Domain, Flow, Mac, Monitor, Scheme, Schemes, Simulation, Solver } from "leray"
import { describe, expect, it } from "vitest"
import { cavity, scratch, simulationOn, spaceNames } from "../checkpoints/support.ts"
import { run, schemeOf } from "../support/runs.ts"

async function errorOf(action) {
  try {
    await action()
  } catch (error) {
    return error
  }
}

const groups =
  `Assembly Boundary Checkpoints Convection Domain Fem Flow Mac Monitor Poisson Scalar Solver Stabilizer Stage
  Stretch Time Transport TwoFluid Viscosity Wavelet`.split(/\s+/)

it("no function passes over an option that it does not know", async () => {
  const calls = [
    ...groups.flatMap((group) =>
      Object.entries(Leray[group]).map(([name, make]) => [`${group}.${name}`, () => make({ typo: 1 })]),
    ),
    ...Object.entries(Schemes).map(([name, make]) => [`Schemes.${name}`, () => make(Leray.Fem.p2p1(), { typo: 1 })]),
    ["Simulation.runPromise", () => Simulation.runPromise(simulationOn("mac"), { typo: 1 })],
  ]
  const errors = await Promise.all(calls.map(([, call]) => errorOf(call)))
  expect(calls.filter((_, k) => errors[k]?._tag !== "InputError").map(([name]) => name)).toEqual([])
})

it("an argument too many is named, and those of an array's map are not", async () => {
  expect(() => Boundary.wall([1, 0])).toThrow("Boundary.wall takes no argument, and has no use for [1, 0].")
  expect(() => Monitor.velocity([0, 0], 2)).toThrow("Monitor.velocity takes one argument, and has no use for 2.")
  expect(() => Schemes.macRk3(Mac.grid(undefined))).not.toThrow()
  expect([[1, 0]].map(Boundary.velocity)).toEqual([Boundary.velocity([1, 0])])
  await expect(Simulation.runPromise(simulationOn("mac"), { resum: true })).rejects.toThrow('Did you mean "resume"?')
})

describe.each(spaceNames)("on %s", (space) => {
  const runWith = (changes, options = {}) =>
    Simulation.runPromise(simulationOn(space, { flow: cavity(space, changes), ...options }))
  const through = (left, right) => ({ boundaries: { left: Boundary.velocity(left), right: Boundary.velocity(right) } })

  it("a net flux is refused with its size", async () => {
    const inflow = ({ y }) => [6 * y * (1 - y), 0]
    const error = await errorOf(() => runWith(through(inflow, ({ y }) => [4.5 * y * (1 - y), 0])))
    expect([error._tag, error.message]).toEqual([
      "InputError",
      expect.stringContaining("a net inflow of 0.25 at t = 0"),
    ])
  })

  it("one that comes only from interpolation is corrected", async () => {
    const sides = through(
      ({ y }) => [6 * y * (1 - y), 0],
      ({ y }) => [(Math.PI / 2) * Math.sin(Math.PI * y), 0],
    )
    const { monitors } = (await runWith(sides, { monitors: { in: Monitor.flux("left"), out: Monitor.flux("right") } }))
      .summary
    expect(monitors.out).toBeCloseTo(1, 1)
    expect(monitors.in + monitors.out).toBeCloseTo(0, 13)
  })

  it.each([
    [
      "initial",
      "InputError",
      { initial: ({ x }) => [Math.sqrt(x - 0.5), 0] },
      /initial gave \[NaN, 0\] at x = .*, t = 0;/,
    ],
    ["async", "InputError", { initial: async () => [0, 0] }, /initial gave a promise at x = /],
    ["force", "RunError", { force: ({ t }) => (t > 0.1 ? t.no.such : [0, 0]) }, /force threw ".*" at x = .*, t = 0.1/],
  ])("a bad function names its place and time: %s", async (_, tag, changes, message) => {
    const error = await errorOf(() => runWith(changes))
    expect([error._tag, error.message]).toEqual([tag, expect.stringMatching(message)])
  })
})

const box = { size: [1, 1], cells: [4, 4] }
const fluid = { density: 1, viscosity: 1 }
const drop = (levelSet) => ({ viscosity: undefined, fluids: { outer: fluid, inner: fluid, levelSet } })

it.each([
  [
    "a probe outside",
    { monitors: { p: Monitor.pressure([0.5, 1.01]) } },
    /monitors\.p.*\[0\.5, 1\.01\] must lie in the domain/,
  ],
  [
    "a probe of three numbers",
    { monitors: { u: Monitor.velocity([0.5, 0.5, 0.5]) } },
    /monitors\.u.*\[0\.5, 0\.5, 0\.5\]/,
  ],
  ["a monitor's side", { monitors: { f: Monitor.force("botom") } }, /Did you mean "bottom"/],
  [
    "a level set that is a test",
    {
      flow: cavity(
        "mac",
        drop(({ x }) => x < 0.5),
      ),
    },
    /levelSet gave (true|false) at x = /,
  ],
  ["frames without end", { output: { every: 1e-300 } }, /every is 1e-300/],
])("%s is bad input", async (_, options, message) => {
  const error = await errorOf(() => run({ flow: cavity("mac"), until: 1, ...options }))
  expect([error._tag, error.message]).toEqual(["InputError", expect.stringMatching(message)])
})

it.each([
  [{ origin: [1e20, 0] }, /cells along x are too small to be told apart/],
  [{ size: [1e-200, 1e-200] }, /size is \[1e-200, 1e-200\]/],
  [{ size: [1e200, 1] }, /size is \[1e\+200, 1\]/],
])("a box that doubles cannot hold is bad input: %j", (changes, message) => {
  expect(() => Domain.box({ ...box, ...changes })).toThrow(message)
})

it("a stretched box of more cells than can be listed is refused for its memory", async () => {
  const domain = Domain.box({ ...box, cells: [4, 1e10], stretch: { y: (s) => (s + s * s) / 2 } })
  const flow = Flow.make({ domain, viscosity: 1, otherwise: Boundary.wall() })
  expect((await errorOf(() => run({ flow, until: 1 })))._tag).toBe("MemoryError")
})

it("a mesh of one cell is too coarse for a coupled solve, and the message says that", async () => {
  const scheme = schemeOf("bdf2-coupled", "p2p1").pipe(Scheme.solver("coupled", Solver.uzawa()))
  await expect(run({ flow: cavity("p2p1", {}, 1), scheme, until: 1 })).rejects.toThrow(
    /too coarse for its elements. The 2 velocity unknowns .* cannot meet 3 conditions of continuity. Use more cells.$/,
  )
})

it("the pictures of fields keep their letters, stay in their folder, and go with --overwrite", () => {
  const out = scratch()
  const folder = planResults({ name: "run", out }).open()
  for (const name of ["α", "β", "../a b"]) folder.writePicture(Uint8Array.of(1), name)
  folder.close()
  expect(readdirSync(out).toSorted()).toEqual(["diagram----a-b.png", "diagram-α.png", "diagram-β.png"])
  planResults({ name: "run", out, overwrite: true }).open().close()
  expect(readdirSync(out)).toEqual([])
})
