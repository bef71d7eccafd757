// Dardalhon, Latché and Minjeaud 2013. The paper prints no errors, so the figures are an independent implementation's.

import { Boundary, Domain, Flow, Scheme } from "leray"
import { describe, expect, test } from "vitest"
import { flowOf, schemes, withExactStart } from "./flow.ts"
import { randomField } from "../../support/fields.ts"
import { withPlan } from "../../support/runs.ts"

const elements = Object.keys(schemes)

/** Row `entry` of a symmetric form. */
function rowOf({ arena }, form, entry: number): Float64Array {
  const [unit, row] = [0, 1].map(() => arena.vector(form.row.size))
  unit[entry] = 1
  form.set(unit, 1, row)
  return row.slice()
}

/** The entry whose basis function has a value at a point. */
function entryAt(layout, point: number[], value: number): number {
  const has = (entry: number): boolean => {
    const unit = new Float64Array(layout.size).fill(1, entry, entry + 1)
    return Math.abs(layout.reader.at(unit, point)[0] - value) < 1e-12
  }
  return Array.from({ length: layout.size }, (_, entry) => entry).find(has)
}

const rounded = (row): number[] =>
  Array.from(row, (it: number) => Number(it.toFixed(11)))
    .filter((it) => it !== 0)
    .toSorted((a, b) => b - a)

test("the Rannacher–Turek element is dual to face means, and not to midpoint values", () =>
  withPlan(flowOf(1, true), schemes.RT, { expectedStep: 1 }, (plan) => {
    const { velocity, toolkit } = plan.space
    // At the middle of its own face, a basis function is ¼ + ½ + ⅜.
    const [left, right] = [0, 1].map((x) => entryAt(velocity, [x, 0.5], 9 / 8))
    const row = rowOf(plan, toolkit.diffusion(velocity), left)
    expect(rounded(row)).toEqual([2.5, 0.5, -1.5, -1.5])
    expect(row[right]).toBeCloseTo(0.5, 12)
  }))

test("the pressure stencil is twice that of finite volumes, and takes no conditions of its own", () =>
  withPlan(flowOf(5, true), schemes.RT, { expectedStep: 1 }, (plan) => {
    const { pressure, toolkit } = plan.space
    const stencil = (x) => rounded(rowOf(plan, toolkit.diffusion(pressure), entryAt(pressure, [x, 0.5], 1)))
    expect(stencil(0.5)).toEqual([8, -2, -2, -2, -2])
    expect(stencil(0.9)).toEqual([6, -2, -2, -2])
    expect(stencil(0.1)).toEqual([10, -2, -2, -2])
  }))

describe.each(elements)("%s", (element) => {
  test.each([false, true])("has no divergence after any step, with an open side: %s", (open) =>
    withExactStart(flowOf(16, open), schemes[element], 0.0125, (plan) => {
      for (let step = 0; step < 80; step++) {
        plan.step(0.0125)
        expect(plan.space.maxDivergence(plan.velocity.past(1))).toBeLessThan(1e-11)
      }
    }),
  )

  /** One step from random fields, with zero data on the walls. Gives the fields before, between and after. */
  function randomStep(dt: number, force, use) {
    const domain = Domain.box({ size: [1, 1], cells: [6, 6] })
    const sides = { boundaries: { left: Boundary.outflow() }, otherwise: Boundary.wall() }
    const flow = Flow.make({ domain, viscosity: 0.7, equations: "stokes", force, ...sides })
    let predicted = () => {}
    const afterStage = ({ id }) => id === "Stage.predictVelocity" && predicted()
    return withPlan(flow, schemes[element], { expectedStep: dt, afterStage }, (plan) => {
      const { space, velocity, arena } = plan
      const [before, pressure] = [randomField(plan, space.velocity, 3), randomField(plan, space.pressure, 4)]
      const tentative = arena.vector(before.length)
      velocity.past(1).set(before)
      plan.pressure().past(1).set(pressure)
      predicted = () => tentative.set(velocity.next)
      plan.step(dt)
      use(plan, { before, pressure, tentative, after: velocity.past(1) })
    })
  }

  test.each([1e-3, 0.3, 5].flatMap((dt) => [{ dt }, { dt, force: ({ x, y }) => [y * y, Math.sin(3 * x)] }]))(
    "obeys the energy identity of Lemma 3.1 with a step of $dt",
    ({ dt, force }) =>
      randomStep(dt, force, (plan, { before, pressure, tentative, after }) => {
        const { velocity, toolkit } = plan.space
        const [load, change] = [0, 1].map(() => plan.arena.vector(velocity.size))
        const square = (form, field) => {
          const product = plan.arena.vector(field.length)
          form.set(field, 1, product)
          return form.row.pair(product, field)
        }
        change.set(tentative.map((it, k) => it - before[k]))
        if (force) velocity.load(plan.problem.force, dt, load)
        const poisson = toolkit.diffusion(plan.space.pressure)
        const terms = [
          square(velocity.mass, after) - square(velocity.mass, before) + square(velocity.mass, change),
          2 * dt * 0.7 * square(toolkit.diffusion(velocity), tentative),
          dt * dt * square(poisson, plan.pressure().past(1)),
          -dt * dt * square(poisson, pressure),
          -2 * dt * velocity.pair(load, tentative),
        ]
        const scale = dt > 1 ? Math.max(...terms) : square(velocity.mass, before)
        expect(Math.abs(terms.reduce((sum, term) => sum + term)) / scale).toBeLessThan(1e-12)
      }),
  )

  test("corrects only the normal component of each free face", () =>
    randomStep(0.3, undefined, ({ space, arena }, { tentative, after }) => {
      const place = arena.vector(after.length)
      const position = { components: 2, at: (x, y) => Float64Array.of(x, y) }
      space.velocity.interpolate(position, 0, place)
      for (let k = 0; k < after.length; k += 2) {
        // A face runs along each axis in which its middle lies between grid lines.
        const tangent = [0, 1].map((axis) => Math.round(12 * place[k + axis]) % 2)
        const change = [0, 1].map((axis) => after[k + axis] - tentative[k + axis])
        const onWall = place[k] > 0.999 || place[k + 1] < 0.001 || place[k + 1] > 0.999
        expect(Math.abs(change[0] * tangent[0] + change[1] * tangent[1])).toBeLessThan(1e-13)
        expect(Math.hypot(...change) === 0).toBe(onWall)
      }
    }))
})

test("the schemes are for Stokes flow only", () => {
  const flow = Flow.make({ domain: flowOf(2, false).domain, viscosity: 1, otherwise: Boundary.wall() })
  expect(() => Scheme.check(schemes.CR, flow)).toThrow(/This scheme has no convection/)
})
