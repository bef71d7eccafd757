import { fileURLToPath } from "node:url"
import { parts } from "@leray/schemes"
import { Boundary, Convection, Domain, Fem, Flow, Mac, Monitor, Scheme, Schemes, Stabilizer, Stage, Time } from "leray"
import { expect, test } from "vitest"
import { waves } from "../../../pipelines/bejanov/waves.ts"
import { each, ordersOf, run } from "../../support/runs.ts"
import { euler, space } from "./support.ts"

const step = [Stage.predictWithGradient(), Stage.project(), Stage.updateGradient()] as const
const withStep = (...stages) => Scheme.on(space).pipe(Scheme.time(Time.euler()), Scheme.step(...stages))
const short = { flow: waves({ cells: 4, cut: "cross" }), dt: 0.05, until: 0.2 }
const walled = (domain) => Flow.make({ domain, viscosity: 1, otherwise: Boundary.wall() })

test.each([
  [
    "the multiplier as the pressure",
    withStep(Stage.predictVelocity(), Stage.project(), Stage.updatePressure()),
    /not inf-sup stable/,
  ],
  ["a coupled solve", Schemes.bdf2Coupled(space), /together; on p1-cr that is the pair P1\/P0, which locks/],
  ["a split that is iterated", withStep(Stage.repeat({ tolerance: 1e-8 }, ...step)), /iterates.*which locks/],
  [
    "a P1 velocity for transport",
    withStep(Stage.predictVelocity({ pressure: "none" })).pipe(Scheme.output(Stage.recoverPressureFromPredictor())),
    /must not carry the flow/,
  ],
  ["a gradient that is never updated", withStep(step[0], step[1]), /Add Stage.updateGradient/],
  ["an update before the projection", withStep(step[0], step[2], step[1]), /Put Stage.project\(\) before it/],
  ["another space", Schemes.bejanovP1Cr(Mac.grid()), /Fem.p1CrouzeixRaviart/],
])("%s is refused", (_name, scheme, reason) => {
  expect(() => Scheme.check(scheme)).toThrow(reason)
})

test("so are three dimensions, a pressure from the multiplier at t = 0, and an unknown projection", async () => {
  const cube = walled(Domain.box({ size: [1, 1, 1], cells: [2, 2, 2] }))
  expect(() => Scheme.check(euler, cube)).toThrow(/plane flow.*mass is not diagonal/)
  await expect(run({ ...short, scheme: euler.pipe(Scheme.initial(Stage.recoverPressure())) })).rejects.toThrow(
    /is no pressure/,
  )
  expect(() => Schemes.bejanovP1Cr(space, { projection: "stream" as never })).toThrow(/stream-function/)
})

test("a run warns of locking unless its grid is a cross grid, and of re-entrant corners", async () => {
  const mesh = (name: string) =>
    Domain.gmsh(fileURLToPath(new URL(`../../../pipelines/meshes/${name}.msh`, import.meta.url)))
  const box = (cut?) => Domain.box({ size: [1, 1], cells: [2, 2], cut })
  const domains = [box(), box("cross"), mesh("square-cylinder"), box("diagonal"), box("alternating"), mesh("disc")]
  const warnings = await each(domains, async (domain) => {
    return (await run({ flow: walled(domain), scheme: euler, dt: 1, until: 1 })).summary.warnings?.join()
  })
  expect(warnings.slice(0, 2)).toEqual([undefined, undefined])
  expect(warnings[2]).toMatch(/^The domain has a re-entrant corner, at \[-?0.5, -?0.5\], so the pressure/)
  expect(warnings[3]).toMatch(/may lock on the cut "diagonal".*"cross"/)
  expect(warnings[4]).toMatch(/may lock on the cut "alternating"/)
  expect(warnings[5]).toMatch(/may lock on a mesh of triangles.*quadrilaterals.*diagonals\.$/)
})

test("the space's defaults and three stages are the paper's scheme, and its parts are listed", async () => {
  const [own, published] = await each([withStep(...step), euler], (scheme) => run({ ...short, scheme }))
  expect(own.summary.errors).toEqual(published.summary.errors)
  const ids = [
    "projectByStreamFunction",
    "projectByMultiplier",
    "projectByHybridization",
    "recoverPressureFromPredictor",
  ]
  expect(parts().map(({ id }) => id)).toEqual(expect.arrayContaining(ids.map((id) => `Stage.${id}`)))
})

test("implicit terms of any kind act on the predictor", async () => {
  const scheme = Schemes.bejanovP1CrBdf2(space).pipe(
    Scheme.operator(Convection.advective({ treatment: "linearized" })),
    Scheme.stabilizer(Stabilizer.gradDiv()),
  )
  const errors = await each([4, 8, 16], async (cells) => {
    const { summary } = await run({ flow: waves({ cells, cut: "cross" }), scheme, dt: 0.1 / cells, until: 0.25 })
    return summary.errors.velocity
  })
  expect(Math.min(...ordersOf(errors))).toBeGreaterThan(1.8)
})

test("a pressure drop that changes in time drives a channel, whose walls take up the force", async () => {
  const flow = Flow.make({
    domain: Domain.box({ size: [1, 1], cells: [4, 16] }),
    viscosity: 1,
    boundaries: { left: Boundary.pressure(({ t }) => 12 * Math.min(1, 5 * t)), right: Boundary.pressure(0) },
    otherwise: Boundary.wall(),
  })
  const monitors = { flux: Monitor.flux("right"), pressure: Monitor.pressure([0.5, 0.5]), force: Monitor.force("top") }
  const { summary } = await run({
    flow,
    scheme: Schemes.bejanovP1CrRotational(Fem.p1CrouzeixRaviart()),
    dt: 0.01,
    until: 2,
    monitors,
  })
  expect(summary.monitors.flux).toBeCloseTo(1, 1.7)
  expect(summary.monitors.pressure).toBeCloseTo(6, 1)
  // The stress is that of the cells at the wall, half a cell from it.
  expect(summary.monitors.force[0]).toBeCloseTo(6 * (1 - 1 / 16), 1)
})
