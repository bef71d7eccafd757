import os from "node:os"
import { estimateMemory, withResources } from "@leray/pipeline"
import { Effect } from "effect"
import { Boundary, Domain, Flow, Mac, Plugin, Poisson, Scheme, Schemes, Simulation, Solver, plan } from "leray"
import { describe, expect, it, onTestFinished, vi } from "vitest"
import { memoryModel } from "../../packages/pipeline/src/memory/estimate.ts"
import { memoryObjection } from "../../packages/pipeline/src/memory/limit.ts"
import { buildPlan } from "../../packages/pipeline/src/plan/plan.ts"
import { SpareBytes } from "../../packages/pipeline/src/plan/resources.ts"
import { distance, schemeOf, withPlan } from "../support/runs.ts"

const gibibyte = 2 ** 30
const rotational = (space) => schemeOf("pressure-correction-rotational", space)

function cavity(cells, changes = {}) {
  const lid = Boundary.velocity(cells.map((_, axis) => Number(axis === 0)))
  const domain = Domain.box({ size: cells.map((count) => count / cells[0]), cells })
  return Flow.make({ domain, viscosity: 0.1, boundaries: { top: lid }, otherwise: Boundary.wall(), ...changes })
}

const estimate = (flow, scheme, ranks) => Effect.runPromise(estimateMemory(flow, scheme, ranks))
const refusal = (flow, scheme) =>
  Effect.runPromise(Effect.flip(Simulation.run(Simulation.make({ flow, scheme, until: 1 }))))

function bytesTaken(flow, scheme) {
  return withPlan(flow, scheme, { expectedStep: 1e-5 }, (built) => {
    for (let step = 0; step < 3; step++) built.step(1e-5)
    built.pressure()
    return built.arena.bytes
  })
}

describe("the estimate is from 25% under to 10% over what is taken, for", () => {
  it.each([
    ["Runge–Kutta on a grid", [48, 48, 48], schemeOf("mac-rk3", "mac")],
    ["an implicit scheme on a grid", [200, 200], rotational("mac")],
    ["multigrid", [200, 200], schemeOf("mac-rk3", "mac").pipe(Scheme.poisson(Poisson.geometricMultigrid()))],
    ["a direct solver", [150, 150], schemeOf("mac-rk3", "mac").pipe(Scheme.poisson(Solver.lu()))],
    ["wavelets", [128, 128], schemeOf("wavelet-projection-incremental", "wavelet")],
    ["finite elements", [48, 48], rotational("p2p1")],
  ])("%s", async (_, cells, scheme) => {
    const ratio = (await estimate(cavity(cells), scheme)) / (await bytesTaken(cavity(cells), scheme))
    expect(ratio).toBeGreaterThan(0.75)
    expect(ratio).toBeLessThan(1.1)
  })
})

/** The bytes and the velocity after a few steps, and the bytes that solvers were granted. */
function outcome(built, dt) {
  for (let step = 0; step < 3; step++) built.step(dt)
  built.pressure()
  const granted = new Float64Array(1)
  const saved = built.state.save().find(({ name }) => name === "solver/bytes granted")
  saved?.read(0, granted)
  return { bytes: built.arena.bytes, granted: granted[0], velocity: built.velocity.past(1).slice() }
}

describe("what only saves work is taken only from what can be spared:", () => {
  const withSpare = (flow, scheme, dt, spare) =>
    buildPlan(flow, scheme, { expectedStep: dt }).pipe(
      Effect.map((built) => outcome(built, dt)),
      Effect.provideService(SpareBytes, spare),
      Effect.scoped,
      Effect.runPromise,
    )
  const iterating = schemeOf("bdf2-coupled", "p2p1").pipe(Scheme.solver("coupled", Solver.blockGmres()))

  it.each([
    ["the factors of implicit projections", schemeOf("oss-dynamic", "q1q1"), 32, 0.01],
    ["complete factors", rotational("p2p1").pipe(Scheme.poisson(Poisson.cg())), 40, 1],
    ["a long basis of GMRES", iterating, 24, 0.1],
  ])("%s", async (_, scheme, count, dt) => {
    const flow = cavity([count, count])
    const [bare, ample] = [await withSpare(flow, scheme, dt, 0), await withSpare(flow, scheme, dt, Infinity)]
    const half = await withSpare(flow, scheme, dt, ample.granted / 2)
    const ratio = (await estimate(flow, scheme)) / bare.bytes
    expect(ratio).toBeGreaterThan(0.85)
    expect(ratio).toBeLessThan(1.1)
    expect(ample.bytes).toBeGreaterThan(1.1 * bare.bytes)
    expect(half.granted).toBeLessThanOrEqual(ample.granted / 2)
    for (const { bytes, granted, velocity } of [half, ample]) {
      // The arena pads each array, and the grants do not count that.
      expect(bytes).toBeLessThan(1.01 * bare.bytes + granted)
      expect(distance(velocity, bare.velocity)).toBeLessThan(1e-8)
    }
  })

  it("a run stays within a small machine, though it takes more than that on a large one", async () => {
    const [flow, scheme] = [cavity([32, 32]), schemeOf("oss-dynamic", "q1q1")]
    const taken = () => withPlan(flow, scheme, { expectedStep: 0.01 }, (built) => outcome(built, 0.01).bytes)
    const machine = 0.8 * (await taken())
    const spy = vi.spyOn(os, "totalmem").mockReturnValue(machine)
    onTestFinished(() => spy.mockRestore())
    expect(await taken()).toBeLessThan(machine)
  })
})

describe("a run that cannot fit is refused before its space is built, with the estimate and what would fit:", () => {
  it.each([
    ["mac-rk3", "mac", [384, 384, 384]],
    ["mac-rk3", "mac", [1e9, 1e9, 1e9]],
    ["wavelet-projection-incremental", "wavelet", [8192, 8192]],
    ["pressure-correction-rotational", "p2p1", [2000, 2000]],
    ["pressure-correction-rotational", "q2q1", [64, 64, 64]],
  ])("%s on %s with %j cells", async (id, name, cells) => {
    const scheme = schemeOf(id, name)
    const built = []
    const build = (context) => (built.push(...context.problem.domain.cells), scheme.space.build(context))
    const error = await refusal(cavity(cells), { ...scheme, space: { ...scheme.space, build } })
    expect(error._tag).toBe("MemoryError")
    expect(error.message).toMatch(/^The run needs about [\d.,]+ GiB of memory, and one process holds at most 4 GiB/)
    expect(error.message.includes("mpirun")).toBe(cells[0] === 384)
    expect(Math.max(...built)).toBeLessThanOrEqual(64)
    const fewer = /about ([\d ×]+) would fit/.exec(error.message)[1].split(" × ").map(Number)
    if (name !== "wavelet") expect(await estimate(cavity(fewer), scheme)).toBeLessThan(4 * gibibyte)
    expect(fewer[0]).toBeGreaterThan(16)
  })
})

it("a solver's factor counts: multigrid fits where Cholesky does not, and a thin domain fills less", async () => {
  const [direct, iterative] = [Poisson.cholesky(), Poisson.multigrid()].map((solver) =>
    schemeOf("mac-rk3", "mac").pipe(Scheme.poisson(solver)),
  )
  expect((await refusal(cavity([128, 128, 128]), direct))._tag).toBe("MemoryError")
  expect(await estimate(cavity([128, 128, 128]), iterative)).toBeLessThan(2 * gibibyte)
  expect(await estimate(cavity([8192, 16, 16]), direct)).toBeLessThan(4 * gibibyte)
})

it("the fields of a plugin count, and none of the user's functions is called", async () => {
  const hoard = Plugin.operator({
    ...{ id: "hoard", package: "test", summary: "Keeps ten velocities.", role: "hoard" },
    build({ state, space }) {
      for (let k = 0; k < 10; k++) state.vector(`hoard ${k}`, space.velocity)
      return []
    },
  })
  const flow = cavity([200, 200, 200], { initial: () => expect.unreachable(), force: () => expect.unreachable() })
  const plain = Schemes.macRk3(Mac.grid())
  const added = (await estimate(flow, plain.pipe(Scheme.operator(hoard)))) - (await estimate(flow, plain))
  expect(added / (10 * 3 * 8 * 202 ** 3)).toBeCloseTo(1, 2)
})

describe("384³ cells", () => {
  const [flow, scheme] = [cavity([384, 384, 384]), schemeOf("mac-rk3", "mac")]
  async function objection(ranks, localRanks, machine) {
    const model = await Effect.runPromise(memoryModel(flow, scheme, ranks))
    return memoryObjection(flow.domain, scheme.space.size, model, { ranks, localRanks, machine: machine * gibibyte })
  }

  it("are refused on too few ranks, and not on as many as the remedy names", async () => {
    expect(await objection(1, 1, 64)).toContain("Or share the grid with MPI: mpirun -np 4 npx leray run FILE.")
    expect(await objection(2, 2, 64)).toMatch(/in each of its 2 processes.*-np 4/)
    expect(await objection(4, 4, 64)).toBeUndefined()
  })

  it("are refused on ranks that share too small a machine, and not on one such machine for each", async () => {
    expect(await objection(1, 1, 8)).toMatch(/MPI, on machines that have [\d.]+ GiB together/)
    expect(await objection(4, 4, 8)).toMatch(/about 1[\d.]+ GiB of this machine's memory, which is 8 GiB/)
    expect(await objection(4, 1, 8)).toBeUndefined()
  })

  it("get as far as building their space, when a plan is given enough ranks", async () => {
    const build = (context) => (context.arena.ranks.count > 1 ? Effect.fail("built") : scheme.space.build(context))
    const planned = plan(flow, { ...scheme, space: { ...scheme.space, build } }, { expectedStep: 1 })
    const ranks = { rank: 0, count: 16 }
    expect(await Effect.runPromise(planned.pipe(Effect.flip, Effect.scoped, withResources({ ranks })))).toBe("built")
  })
})
