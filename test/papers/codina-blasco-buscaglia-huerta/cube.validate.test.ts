// Tables I–III of Codina, Blasco, Buscaglia and Huerta 2001, on the paper's 21³ nodes.

import { Schemes } from "leray"
import { expect, test } from "vitest"
import { cube, loops, solver } from "../../../pipelines/codina-blasco-buscaglia-huerta/cube.ts"
import { expectFigures } from "../../support/figures.ts"
import { each } from "../../support/runs.ts"
import { gapOf, nodalError } from "../../support/stabilized.ts"
import { degreeOf, solved, steady } from "./support.ts"

const { spgpCoupledLoop, spgpNestedPgpOuter, spgpNestedPgpInner, asgsMonolithic } = Schemes

const lumped = { mass: "lumped" }

const measure = (make, space, options = {}) =>
  solved(cube(20 / degreeOf(space)), steady(make, space, { ...loops, ...options }).pipe(solver), (plan, counts) => {
    const row = { ...counts, error: nodalError(plan).relative }
    console.log(make.name, space, options, row)
    return row
  })

test("on P1, Box 3 linearizes least, and lumping saves solves at no loss (Tables I and II)", async () => {
  const boxes = [spgpCoupledLoop, spgpNestedPgpOuter, spgpNestedPgpInner]
  const [one, two, three] = await each(boxes, (make) => measure(make, "p1p1", lumped))
  const consistent = await measure(spgpNestedPgpInner, "p1p1")
  const asgs = await measure(asgsMonolithic, "p1p1")
  expect([one.builds, three.builds, consistent.builds, asgs.builds]).toEqual([6, 3, 3, 3])
  expect(one.builds).toBeLessThan(two.builds)
  expect(gapOf([one.error, two.error], [three.error, three.error])).toBeLessThan(0.01)
  expect(three.solves).toBeLessThan(consistent.solves)
  expect(three.error).toBeLessThan(consistent.error)
  expect(consistent.error).toBeLessThan(asgs.error)
  // The paper's errors
  expect(three.error).toBeLessThan(4.01e-2)
  expect(consistent.error).toBeLessThan(4.32e-2)
  expect(asgs.error).toBeLessThan(6.32e-2)
})

test("on Q1 the errors are those of an independent implementation (Table III)", async () => {
  const rows = [await measure(spgpNestedPgpInner, "q1q1", lumped), await measure(asgsMonolithic, "q1q1")]
  expectFigures(
    rows.map(({ error }) => error),
    "7.9e-3, 1.35e-2",
  )
})

// The paper's ASGS has 5e-2, with a τ that is not coercive. Ours is, so the ranking is the reverse of the paper's.
test("on Q2 both methods have under a tenth of the paper's least error (Table III)", async () => {
  const spgp = await measure(spgpNestedPgpInner, "q2q2", lumped)
  const asgs = await measure(asgsMonolithic, "q2q2")
  expect(spgp.error).toBeLessThan(5.56e-4)
  expect(asgs.error).toBeLessThan(spgp.error)
})

// The paper has the reverse, and suspects its lumping.
test("on P2, with the consistent mass, the projection is more accurate than ASGS", async () => {
  const [spgp, asgs] = await each([spgpNestedPgpInner, asgsMonolithic], (make) => measure(make, "p2p2"))
  expect(spgp.error).toBeLessThan(asgs.error)
  // The lesser of the paper's two errors
  expect(asgs.error).toBeLessThan(3.53e-1)
})
