// Nodal assembly, against sums over the stored integrals in plain TypeScript, and against quadrature.

import { Boundary, type PointOperand } from "@leray/core"
import { describe, expect, test } from "vitest"
import { build, distort, fieldOf, loadOf, p1p1, q1q1, randomField, samplerOf, type Built } from "./support.ts"

const cases = [p1p1, q1q1].flatMap((pair) =>
  // The first has more rows than one call of the kernel takes.
  [
    [13, 10],
    [3, 2, 2],
  ].map((cells) => ({ name: pair.name, pair, cells })),
)

function applied({ arena }: Built, form, field) {
  const load = arena.vector(form.row.size)
  form.set(field, 1, load)
  return load
}

function expectClose(actual: ArrayLike<number>, expected: ArrayLike<number>): void {
  const gaps = Array.from(expected, (value, k) => Math.abs(actual[k] - value))
  expect(Math.max(...gaps) / Math.max(...Array.from(expected, Math.abs))).toBeLessThan(1e-13)
}

/** The addends of each component of an operand: [component, axis or −1 for the value, factor at a node]. */
function partsOf(operand: PointOperand, dimension: number, w, rate: number) {
  const axes = [...Array(dimension).keys()]
  const one = () => 1
  if (operand.take === "gradient") return axes.map((j) => [[0, j, one]])
  if (operand.take === "divergence") return [axes.map((j) => [j, j, one])]
  if (operand.take !== "transport") return axes.map((c) => [[c, operand.take === "value" ? -1 : operand.axis, one]])
  const along = (c) => axes.map((j) => [c, j, (node) => w[node * dimension + j]])
  return axes.map((c) => [...along(c), [c, -1, () => (operand.inertia ? rate : 0)]])
}

/** The product of two operands, with its integrals from quadrature and its factors from the nodes. */
function reference(space: Built, [test, trial]: PointOperand[], { w, rate, tau, field }) {
  const { arena, pressure } = space
  const { dimension } = space.problem.domain
  const points = space.toolkit.weakForms!.atPoints("none")
  const ones = { values: arena.vector(points.speeds.length).fill(1), revision: 0 }
  const scalar = (axis) => ({ layout: pressure, ...(axis < 0 ? { take: "value" } : { take: "derivative", axis }) })
  const [rows, columns] = [test, trial].map(({ layout }) => layout.reader.components)
  const trials = partsOf(trial, dimension, w, rate)
  const load = new Float64Array(test.layout.size)
  const scaled = arena.vector(pressure.size)
  partsOf(test, dimension, w, rate).forEach((parts, c) => {
    for (const [row, i, left] of parts) {
      for (const [column, j, right] of trials[c]) {
        scaled.forEach((_, b) => (scaled[b] = right(b) * field[b * columns + column]))
        const sums = applied(space, points.form([[scalar(i), scalar(j)]], ones), scaled)
        sums.forEach((sum, a) => (load[a * rows + row] += tau[a] * left(a) * sum))
      }
    }
  })
  return load
}

describe.each(cases)("on distorted $name with $cells cells", ({ pair, cells }) => {
  const made = (options = {}) => build(pair, { cells }, options, distort)
  const convection = (space, form, w) => {
    const carried = space.toolkit.nodal!({}).convection(space.velocity, form, { backflow: true })
    carried.carry(w)
    return carried
  }

  test("every product takes its weight from the row's node, and each velocity from its own function's", () => {
    const space = made()
    const { velocity: layout, pressure } = space
    const forms = space.toolkit.nodal!({ continuityWeight: "nodal" }).products()
    const [w, rate] = [randomField(space, layout, false), 1.7]
    const tau = randomField(space, pressure, false)
    forms.carry(w, rate)
    const vectors: PointOperand[] = [
      { layout, take: "value" },
      { layout, take: "derivative", axis: 1 },
      { layout, take: "transport", diffusivity: 0, inertia: true },
      { layout: pressure, take: "gradient" },
    ]
    const scalars: PointOperand[] = [{ layout, take: "divergence" }]
    for (const operands of [vectors, scalars].flatMap((all) => all.flatMap((a) => all.map((b) => [a, b] as const)))) {
      const field = randomField(space, operands[1].layout, false)
      const form = forms.form([operands], { values: tau, revision: 0 })
      expectClose(applied(space, form, field), reference(space, operands, { w, rate, tau, field }))
    }
  })

  test("for a uniform carrier, every form of convection is that of quadrature", () => {
    const space = made({ boundaries: { left: Boundary.outflow() } })
    const w = fieldOf(space, space.velocity, () => [1, 0.5, -2])
    const u = randomField(space, space.velocity, false)
    const exact = space.toolkit.convection(space.velocity, "advective", { backflow: true })
    exact.carry(w)
    for (const form of ["advective", "skew", "divergence"]) {
      expectClose(applied(space, convection(space, form, w), u), applied(space, exact, u))
    }
  })

  test("the advective form ignores constants, the skew one does no work, and the third conserves", () => {
    const space = made()
    const { velocity, vectors } = space
    const [w, u] = [randomField(space, velocity), randomField(space, velocity)]
    const constant = fieldOf(space, velocity, () => [1, 2, 3])
    const defects = (form) => {
      const carried = convection(space, form, w)
      const load = applied(space, carried, u)
      const sums = [
        vectors.maxAbs(applied(space, carried, constant)),
        vectors.dot(load, u),
        vectors.dot(load, constant),
      ]
      return sums.map((sum) => Math.abs(sum) < 1e-12 * vectors.maxAbs(load))
    }
    expect(defects("advective")).toEqual([true, false, false])
    expect(defects("skew")).toEqual([false, true, false])
    expect(defects("divergence")).toEqual([false, false, true])
  })

  test.each(["advective", "skew", "divergence"])("Newton's derivative of the %s form is exact", (form) => {
    const space = made()
    const [w, u] = [0, 1].map(() => randomField(space, space.velocity, false))
    const derivative = convection(space, form, w).derivative()
    derivative.carry(w)
    expectClose(applied(space, derivative, u), applied(space, convection(space, form, u), w))
  })

  test("a load is that of the data's interpolant", () => {
    const space = made()
    const { velocity, arena } = space
    const nodal = (formula) => {
      const load = arena.vector(velocity.size)
      space.toolkit.nodal!({}).load(velocity, samplerOf(velocity, formula), 0, load)
      return load
    }
    const linear = ({ x, y }) => [x, 1 - y, x + y]
    const curved = ({ x, y }) => [x * x, y ** 3, x * y]
    expectClose(nodal(linear), loadOf(space, velocity, linear))
    expectClose(nodal(curved), applied(space, velocity.mass, fieldOf(space, velocity, curved)))
  })
})

test("a node's sizes are those of its own edges, across periodic sides too", () => {
  const space = build(q1q1, { cells: [4, 2], periodic: ["x"], stretch: { y: (s) => s * s } })
  const { shortest, longest } = space.toolkit.nodal!({}).products()
  const heights = fieldOf(space, space.pressure, ({ y }) => [y])
  expect([...shortest]).toEqual(Array(12).fill(0.25))
  expect([...longest]).toEqual([...heights].map((y) => (y === 0 ? 0.25 : 0.75)))
})
