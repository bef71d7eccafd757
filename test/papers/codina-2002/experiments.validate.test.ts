// §5 of Codina 2002. Its profiles and histories are in figures only, so this asserts its few numbers and what it says.

import { Fem, Scheme, Schemes, Simulation, Time } from "leray"
import { beforeAll, describe, expect, test } from "vitest"
import * as cavity from "../../../pipelines/codina-2002/cavity.ts"
import * as cylinder from "../../../pipelines/codina-2002/cylinder.ts"
import lShape from "../../../pipelines/codina-2002/l-shape.ts"
import { changesUntil } from "../../support/approach.ts"
import { expectFigures } from "../../support/figures.ts"
import { each, withPlan } from "../../support/runs.ts"
import { offBy, peakOf, periodOf, record } from "../../support/series.ts"
import { developed } from "../../support/shedding.ts"
import { gapOf } from "../../support/stabilized.ts"
import { after, iterating, iterationsTo } from "./support.ts"

const along = (count, read) => Array.from({ length: count + 1 }, (_, k) => read(k / count))

describe("the L-shaped domain", () => {
  const variation = (values) => values.slice(1).reduce((sum, value, k) => sum + Math.abs(value - values[k]), 0)

  test("orthogonal subscales overshoot as algebraic ones do, oscillate more at the wall, and keep more pressure", async () => {
    const algebraic = Schemes.asgsTransient(Fem.q2q2(), { picard: { times: 1 } }).pipe(Scheme.time(Time.steady()))
    const [oss, asgs] = await each([lShape.scheme, algebraic], async (scheme) => {
      const { velocity, pressure } = (await Simulation.runPromise({ ...lShape, scheme })).fields
      return {
        overshoot: Math.max(...along(40, (y) => velocity.at([1, y])[0])),
        wiggles: variation(along(40, (x) => velocity.at([2 + x, 2])[1])),
        pressure: Math.max(...along(120, (y) => pressure.at([3, 3 * y]))),
      }
    })
    expect(offBy(oss.overshoot, asgs.overshoot)).toBeLessThan(0.05)
    expect(oss.wiggles).toBeGreaterThan(asgs.wiggles)
    expect(oss.pressure).toBeGreaterThan(asgs.pressure)
  })

  test("the iterated projection reaches 1e-5 in 34 iterations, where the paper needs 8", async () => {
    expect(await after(lShape.flow, iterating(Fem.q2q2()), 0, 1, (plan) => iterationsTo(plan, [1e-5]))).toEqual([34])
  })
})

describe("the cavity at Re = 5000", () => {
  /** The least u on x = ½, and the largest and least v on y = ½, in Ghia, Ghia and Shin 1982. */
  const reference = [-0.43643, 0.43648, -0.55408]

  /** Those extrema at the steady state, and the relative change of the velocity in each step. */
  const march = (domain, scheme) =>
    withPlan(cavity.cavity(domain), scheme, { expectedStep: 10 }, (plan) => {
      const changes = changesUntil(plan, 10, 1e-4, 200)
      const at = (x, y) => plan.space.velocity.reader.at(plan.velocity.past(1), [x, y])
      const [u, v] = [along(400, (y) => at(0.5, y)[0]), along(400, (x) => at(x, 0.5)[1])]
      return { changes, extrema: [Math.min(...u), Math.max(...v), Math.min(...v)] }
    })

  /** Both methods on a mesh. Each gets there, monotonically while the change in a step is above `ripple`. */
  async function bothOn(domain, space, ripple) {
    const { options } = cavity
    const schemes = [
      Schemes.ossDynamic(space, { ...options, timing: "iterated" }),
      Schemes.asgsTransient(space, options),
    ]
    const results = await each(schemes, (scheme) => march(domain, scheme))
    for (const { changes } of results) {
      expect(changes.at(-1)).toBeLessThan(1e-4)
      expect(changes.filter((change, k) => change > ripple && change > changes[k - 1])).toEqual([])
    }
    return results
  }

  test("is reached monotonically on the fine mesh, within 3% of the reference", async () => {
    for (const { extrema } of await bothOn(cavity.meshes.fine, Fem.p1p1(), 0)) {
      expect(gapOf(extrema, reference)).toBeLessThan(0.03)
    }
  })

  // An independent implementation has a least u of −0.55 after 20 steps, and still falling.
  test("is too fast on the coarse mesh, where orthogonal subscales settle with a small ripple", async () => {
    const [oss, asgs] = await bothOn(cavity.meshes.coarse, Fem.q1q1(), 1.5e-4)
    expectFigures(oss.extrema, "-0.574, 0.558, -0.720")
    expectFigures(asgs.extrema, "-0.489, 0.490, -0.634")
  })
})

describe("the cylinder", () => {
  const { default: simulation, options } = cylinder
  const schemes = {
    tracked: simulation.scheme,
    quasiStatic: Schemes.ossQuasiStatic(Fem.p1p1(), { ...options, timing: "iterated" }),
    algebraic: Schemes.asgsTransient(Fem.p1p1(), options),
  }
  const results = {}
  let flow

  // As in the paper, all three start from the shedding that larger steps have developed.
  beforeAll(async () => {
    flow = await developed(simulation)
  })

  async function measure(name) {
    const { series } = await record({ ...simulation, flow, scheme: schemes[name], until: 23 })
    const across = series(({ velocity }) => velocity[1], 5)
    const p = series(({ pressure }) => pressure, 5).map(([, value]) => value)
    // A fourth difference leaves little of a smooth signal, and 16 times an alternating one.
    const fourth = p.slice(4).map((value, k) => value - 4 * p[k + 3] + 6 * p[k + 2] - 4 * p[k + 1] + p[k])
    return { period: periodOf(across), peak: peakOf(across), alternation: Math.max(...fourth.map(Math.abs)) / 16 }
  }
  const resultOf = (name) => (results[name] ??= measure(name))

  test.each([
    ["algebraic", 5.76],
    ["tracked", 5.7],
    ["quasiStatic", 5.7],
  ])("sheds with %s subscales near the period %f", async (name, period) => {
    expect(offBy((await resultOf(name)).period, period)).toBeLessThan(0.03)
  })

  // The paper's tracked subscales have no alternation at all. Here they have as much as quasi-static ones.
  test("has nearly the same velocity with all three, and a far calmer pressure with orthogonal subscales", async () => {
    const [tracked, quasiStatic, algebraic] = await each(Object.keys(schemes), resultOf)
    expect(algebraic.period).toBeGreaterThan(tracked.period)
    expect(offBy(quasiStatic.period, tracked.period)).toBeLessThan(0.002)
    expect(gapOf([quasiStatic.peak, algebraic.peak], [tracked.peak, tracked.peak])).toBeLessThan(0.02)
    expect(Math.max(tracked.alternation, quasiStatic.alternation)).toBeLessThan(algebraic.alternation / 10)
  })
})
