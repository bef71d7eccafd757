// The cavity (§4.2) and Kovasznay's flow (§4.3) of Codina, Blasco, Buscaglia and Huerta 2001.

import { Fem, Schemes, Simulation } from "leray"
import { describe, expect, test } from "vitest"
import simulation, { cavity } from "../../../pipelines/codina-blasco-buscaglia-huerta/cavity.ts"
import { kovasznay } from "../../../pipelines/codina-blasco-buscaglia-huerta/kovasznay.ts"
import { velocityOf } from "../../support/pgp.ts"
import { distance, each, withPlan } from "../../support/runs.ts"
import { degreeOf, errorNorms, pressureRange, solved, steady } from "./support.ts"

const { spgpExplicit, spgpNestedPgpInner, asgsMonolithic } = Schemes

describe("Kovasznay's flow", () => {
  const intervals = [18, 30, 42, 60]
  const runsOf = (make, space) =>
    each(intervals, (count) => {
      const scheme = steady(make, space, { convection: "newton", tolerance: 1e-7 })
      return solved(kovasznay(count / degreeOf(space)), scheme, (plan, counts) => ({
        ...counts,
        errors: errorNorms(plan),
      }))
    })
  const lastOrders = ([, , coarse, fine]) =>
    fine.errors.map((error, k) => Math.log(coarse.errors[k] / error) / Math.log(60 / 42))

  test.each(["p1p1", "q1q1", "p2p2", "q2q2"])(
    "on %s has the best orders in u and ∇u, and gains one in p and ∇p",
    async (space) => {
      const runs = await runsOf(spgpNestedPgpInner, space)
      const degree = degreeOf(space)
      console.log(space, runs[3], lastOrders(runs))
      lastOrders(runs).forEach((order, k) => expect(order).toBeGreaterThan(degree + 1 - (k % 2) - 0.15))
    },
  )

  test("is less accurate with ASGS, above all in the pressure", async () => {
    const [spgp, asgs] = await each([spgpNestedPgpInner, asgsMonolithic], (make) => runsOf(make, "q1q1"))
    console.log("ASGS", asgs[3].errors, lastOrders(asgs))
    asgs.forEach(({ errors }, mesh) => errors.forEach((it, k) => expect(it).toBeGreaterThan(spgp[mesh].errors[k])))
    expect(asgs[3].errors[3] / spgp[3].errors[3]).toBeGreaterThan(3)
  })
})

describe("the cavity at Re 1000", () => {
  /** Takes steps of 100 until the change is 10⁻⁴ of the first. */
  const settled = (make, options) =>
    withPlan(cavity(1000), make(Fem.p1p1(), { tolerance: 1e-3, ...options }), { expectedStep: 100 }, (plan) => {
      const changes = []
      do {
        const before = velocityOf(plan)
        plan.step(100)
        changes.push(distance(before, velocityOf(plan)))
        expect(changes.length).toBeLessThan(200)
      } while (changes.at(-1) > 1e-4 * changes[0])
      return { steps: changes.length, range: pressureRange(plan) }
    })

  test("takes more steps if the projection lags (Table IV), and ASGS flattens its peaks (Table V)", async () => {
    const [lagged, iterated] = await each(["lagged", "linearized"], async (convection) => ({
      asgs: await settled(asgsMonolithic, { convection }),
      explicit: await settled(spgpExplicit, { convection, mass: "lumped" }),
      implicit: await settled(spgpNestedPgpInner, { convection, mass: "lumped" }),
    }))
    console.log(lagged, iterated)
    for (const { asgs, explicit, implicit } of [lagged, iterated]) {
      expect(explicit.steps).toBeGreaterThan(implicit.steps)
      expect(implicit.range).toBeGreaterThan(asgs.range)
    }
    // Table V has 0.632 and 0.866. The peaks lie in the lid's corners, so they depend on the grading.
    expect(iterated.asgs.range / 0.632).toBeCloseTo(1, 1)
    for (const name of ["asgs", "implicit"]) expect(iterated[name].steps).toBeLessThan(lagged[name].steps)
  })

  test("becomes steady from its config", async () => {
    const { summary } = await Simulation.runPromise(simulation)
    expect(summary).toMatchObject({ status: "steady", steps: 6 })
  })
})
