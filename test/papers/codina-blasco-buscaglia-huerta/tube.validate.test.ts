// The constricted tube, §4.4 of Codina, Blasco, Buscaglia and Huerta 2001. The paper has its friction only in figures,
// and says that the projection on 30 × 40 nodes is within 0.2% of that on 120 × 80 for 0 < Re < 300. It states neither
// the element, nor the grading, nor which number is the axial one, so several readings are measured.

import { Schemes } from "leray"
import { describe, expect, test } from "vitest"
import { tube } from "../../../pipelines/codina-blasco-buscaglia-huerta/tube.ts"
import { expectBetween, expectFigures } from "../../support/figures.ts"
import { each } from "../../support/runs.ts"
import { flowRate, solved, steady } from "./support.ts"

const { spgpNestedPgpInner, spgpSupg, asgsMonolithic } = Schemes

/** They give Re = 0, 10, 22, 50, 89, 132, 207 and 300. */
const gradients = [0.01, 70, 160, 400, 760, 1200, 2000, 3070]
const some = [0.01, 160, 1200, 3070]

const fine = { along: 120, across: 80 }
const even = { graded: false }

const linear = (make, { shape }) => steady(make, shape === "triangle" ? "p1p1" : "q1q1", { convection: "newton" })

/** Re and fRe under a mean pressure gradient. */
const measure = (scheme, gradient, mesh) =>
  solved(tube(gradient, mesh), scheme, (plan) => ({
    reynolds: (2 * flowRate(plan)) / Math.PI,
    friction: (2 * Math.PI * gradient) / flowRate(plan),
  }))

/** fRe at the Reynolds number of another run, from two runs that close in on it. */
async function frictionAt({ reynolds, friction }, scheme, mesh) {
  const gradient = (reynolds * friction) / 4
  const first = await measure(scheme, gradient, mesh)
  const second = await measure(scheme, (gradient * reynolds) / first.reynolds, mesh)
  const slope = (second.friction - first.friction) / (second.reynolds - first.reynolds)
  return second.friction + slope * (reynolds - second.reynolds)
}

const references = new Map()

/** The projection on 120 × 80 nodes, with the shape and the grading of a mesh. */
function referenceOf(gradient, { graded = true, shape = "quadrilateral" }) {
  const key = `${gradient} ${graded} ${shape}`
  const mesh = { ...fine, graded, shape }
  if (!references.has(key)) references.set(key, measure(linear(spgpNestedPgpInner, mesh), gradient, mesh))
  return references.get(key)
}

/** The errors of fRe in per cent. */
async function errorsOf(scheme, mesh, driving = some) {
  const rows = await each(driving, async (gradient) => {
    const reference = await referenceOf(gradient, mesh)
    return { ...reference, error: 100 * ((await frictionAt(reference, scheme, mesh)) / reference.friction - 1) }
  })
  console.log(scheme.id, mesh, rows)
  return rows.map(({ error }) => error)
}

const projectionOn = (mesh, driving?) => errorsOf(linear(spgpNestedPgpInner, mesh), mesh, driving)

describe("the projection is within the paper's 0.2% from Re 0 to 300", () => {
  test("on 40 × 30 nodes of quadrilaterals that all have the same proportions", async () => {
    expect((await referenceOf(gradients.at(-1), {})).reynolds).toBeGreaterThan(300)
    expectBetween(await projectionOn({}, gradients), -0.2, 0.2)
  })

  test("on 30 × 40 evenly spaced nodes of triangles", async () => {
    expectBetween(await projectionOn({ ...even, along: 30, across: 40, shape: "triangle" }, gradients), -0.2, 0.2)
  })
})

test("the reference has converged to 0.03%, as 30 × 20 and 60 × 40 nodes show", async () => {
  for (const gradient of [gradients[0], gradients.at(-1)]) {
    const coarser = [30, 60].map((along) => ({ along, across: (2 * along) / 3 }))
    const [[coarse], [middle]] = await each(coarser, (mesh) => projectionOn(mesh, [gradient]))
    expect(Math.log2((coarse - middle) / middle)).toBeGreaterThan(1.8)
    // Richardson's estimate at second order
    expect(Math.abs(middle / 3)).toBeLessThan(0.03)
  }
})

describe("on evenly spaced quadrilaterals", () => {
  test("the projection misses 0.2%, and upwinding or ASGS adds to the error", async () => {
    const methods = [spgpNestedPgpInner, spgpSupg, asgsMonolithic]
    const [galerkin, supg, asgs] = await each(methods, (make) => errorsOf(linear(make, even), even))
    expectFigures(galerkin, "-0.18, -0.20, -0.26, -0.29")
    expect(Math.max(Math.abs(galerkin[0]), Math.abs(supg[0]))).toBeLessThan(0.2)
    expect(asgs[0] / galerkin[0]).toBeGreaterThan(5)
    const ratios = [supg, asgs].flatMap((errors) => [1, 2, 3].map((k) => Math.abs(errors[k] / galerkin[k])))
    expectBetween(ratios, 1.5, Infinity)
  })

  test("the chords of the wall are the cause: Taylor–Hood elements within them have the same error", async () => {
    const stable = await errorsOf(steady(spgpNestedPgpInner, "q2q1", { convection: "newton", tau: 0 }), even)
    const gaps = (await projectionOn(even)).map((error, k) => error - stable[k])
    expectBetween(gaps, -0.03, 0.03)
  })
})

test("with 30 nodes along the axis, quadrilaterals miss 0.2% even if they are graded", async () => {
  expectFigures(await projectionOn({ along: 30, across: 40 }), "-0.21, -0.23, -0.30, -0.30")
})
