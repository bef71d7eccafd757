import { Boundary, type Form, type Layout } from "@leray/core"
import { sparseOps } from "@leray/linalg"
import { describe, expect, test } from "vitest"
import { applied, build, cases, distance, distort, fieldOf, largest, loadOf, p2p1, randomField } from "./support.ts"
import type { Built, Formula } from "./support.ts"

/** Checks the matrix of a sum against its forms, and gives its width. */
function checkStructure(space: Built, layout: Layout, forms: Form[]): number {
  const { arena } = space
  const { matrix, width, update } = space.structures(layout, forms).sparse!()
  const [x, got, wanted] = [0, 1, 2].map(() => arena.vector(layout.unknowns.count))
  for (const weights of [
    [3, 0.5, -2],
    [1, 0, 0.25],
  ]) {
    const field = randomField(space, layout)
    const load = arena.vector(layout.size)
    forms.forEach((form, k) => form.add(field, weights[k], load))
    layout.unknowns.packLoad(load, wanted)
    layout.unknowns.packLoad(field, x)
    update(weights.slice(0, forms.length))
    sparseOps(arena).multiply(got, 0, 1, matrix, x, width)
    expect(distance(got, wanted)).toBeLessThan(1e-13 * largest(wanted))
    expect(space.vectors.dot(wanted, x) / layout.pair(load, field)).toBeCloseTo(1, 11)
  }
  return width
}

describe.each(cases)("$name in $dimension dimensions", (pair) => {
  const { dimension, degree } = pair
  const cells = [3, 2, 2].slice(0, dimension)
  const box = { cells, size: [2, 0.7, 1.3].slice(0, dimension), origin: [-1, 0.2, 3].slice(0, dimension) }
  const volume = box.size.reduce((product, it) => product * it)
  const open = { boundaries: { left: Boundary.pressure(0), right: Boundary.outflow(), top: Boundary.slip() } }

  test("the gradient is minus the adjoint of the divergence", () => {
    const space = build(pair, { cells }, open, distort)
    const u = randomField(space, space.velocity)
    const p = randomField(space, space.pressure)
    const work = space.velocity.pair(applied(space, space.gradient, p), u)
    expect(work / space.pressure.pair(applied(space, space.divergence, u), p)).toBeCloseTo(-1, 11)
  })

  test.each([undefined, distort])("skew convection does no work (mesh %#)", (reshape) => {
    const space = build(pair, { cells }, {}, reshape)
    const { velocity } = space
    const form = space.toolkit.convection(velocity, "skew", { backflow: true })
    const u = randomField(space, velocity)
    form.carry(randomField(space, velocity, false))
    const load = applied(space, form, u)
    expect(largest(load)).toBeGreaterThan(1e-4)
    expect(Math.abs(velocity.pair(load, u))).toBeLessThan(1e-12 * largest(load))
  })

  test.each([
    ["advective", 0],
    ["skew", 0.5],
    ["divergence", 1],
  ] as const)("%s convection is exact for linear fields", (kind, s) => {
    const space = build(pair, box)
    const w: Formula = ({ x, y, z }) => [x + y, 2 * y - z, x]
    const u: Formula = ({ x, y, z }) => [x - 2 * y + z, y, 3 * z + x]
    for (const layout of [space.velocity, space.pressure]) {
      const form = space.toolkit.convection(layout, kind, { backflow: false })
      form.carry(randomField(space, space.velocity))
      applied(space, form, randomField(space, layout))
      form.carry(fieldOf(space, space.velocity, w))
      expect(form.revision).toBe(2)
      const wanted = loadOf(space, layout, (place) => {
        const [x, y, z] = w(place)
        return u({ x, y, z: dimension === 3 ? z : 0, t: 0 }).map((carried, c) => carried + 3 * s * u(place)[c])
      })
      expect(distance(applied(space, form, fieldOf(space, layout, u)), wanted)).toBeLessThan(1e-12 * largest(wanted))
    }
  })

  test("a load of data in the space is the mass times its field, at fixed nodes too", () => {
    const space = build(pair, box)
    const { velocity } = space
    const data: Formula = ({ x, y, z }) => [x ** degree, y - z, (x + z) ** degree]
    const field = fieldOf(space, velocity, data)
    const load = loadOf(space, velocity, data)
    expect(distance(applied(space, velocity.mass, field), load)).toBeLessThan(1e-13 * largest(load))
    const one = fieldOf(space, velocity, () => [1, 0, 0])
    expect(velocity.inner(one, one)).toBeCloseTo(volume, 12)
    expect(space.volume).toBeCloseTo(volume, 12)
  })

  test("the sparse structure is the sum of its forms, and scalar where it can be", () => {
    for (const [options, width] of [
      [{}, dimension],
      [open, 1],
    ] as const) {
      const space = build(pair, box, options)
      const { velocity, pressure, toolkit } = space
      const convection = toolkit.convection(velocity, "skew", { backflow: true })
      convection.carry(randomField(space, velocity, false))
      const gradDiv = toolkit.weakForms!.form(velocity, velocity, [{ test: "divergence", trial: "divergence" }])
      expect(checkStructure(space, velocity, [velocity.mass, toolkit.diffusion(velocity), convection])).toBe(width)
      expect(checkStructure(space, velocity, [velocity.mass, gradDiv, convection])).toBe(1)
      expect(checkStructure(space, pressure, [toolkit.diffusion(pressure)])).toBe(1)
    }
  })

  test("the reader gives the function itself, at points and on the geometry", () => {
    const space = build(pair, box)
    const { velocity, pressure, geometry } = space
    if (geometry.kind !== "mesh") throw new Error("A mesh was expected.")
    const u: Formula = ({ x, y, z }) => [(x + y) ** degree, y - z, x]
    const p: Formula = ({ x, y, z }) => [x - 2 * y + z]
    const valueAt = (f: Formula, [x, y, z = 0]: Iterable<number>): number[] => f({ x, y, z, t: 0 }).slice(0, dimension)
    const points = Array.from({ length: geometry.points.length / dimension }, (_, k) =>
      geometry.points.subarray(k * dimension, (k + 1) * dimension),
    )
    expect(points.length).toBe(cells.reduce((product, count) => product * (degree * count + 1), 1))
    for (const [layout, formula] of [
      [velocity, u],
      [pressure, p],
    ] as const) {
      const copy = Float64Array.from(fieldOf(space, layout, formula))
      const point = [0.123, 0.456, 3.789].slice(0, dimension)
      expect(distance(layout.reader.at(copy, point), valueAt(formula, point))).toBeLessThan(1e-12)
      const wanted = points.flatMap((it) => valueAt(formula, it))
      expect(distance(wanted, layout.reader.sample(copy))).toBeLessThan(1e-12)
    }
  })

  test("measures speeds and divergence", () => {
    const space = build(pair, box)
    const u = fieldOf(space, space.velocity, () => [1, -2, 0.5])
    const perCell = cells.map((count, axis) => (degree * count) / box.size[axis])
    expect(space.speeds(u).speed).toBe(2)
    expect(space.speeds(u).courant).toBeCloseTo(perCell[0] + 2 * perCell[1] + 0.5 * (perCell[2] ?? 0), 12)
    expect(space.scales.spacing).toBeCloseTo(1 / Math.max(...perCell), 12)
    expect(space.maxDivergence(u)).toBeLessThan(1e-11)
    u[3] = NaN
    expect(space.speeds(u)).toEqual({ speed: NaN, courant: NaN })
    expect(space.maxDivergence(u)).toBeNaN()
  })
})

describe("weak forms", () => {
  test("take a weight for each cell, and integrals over sides", () => {
    const space = build(p2p1, { cells: [2, 1], size: [6, 4] })
    const { velocity, pressure, vectors } = space
    const { form, cellSizes } = space.toolkit.weakForms!
    expect([...cellSizes]).toEqual([5, 5, 5, 5])
    const p = fieldOf(space, pressure, ({ x }) => [x])
    const u = fieldOf(space, velocity, ({ y }) => [y, 1])
    const weighted = form(pressure, pressure, [
      { test: "gradient", trial: "gradient", weight: Float64Array.of(1, 2, 3, 4) },
    ])
    expect(vectors.dot(applied(space, weighted, p), p)).toBeCloseTo(60, 11)
    expect(weighted).toMatchObject({ symmetric: true, ignoresConstants: true })
    const mixed = form(pressure, velocity, [{ test: "gradient", trial: "value" }])
    expect(vectors.dot(applied(space, mixed, u), p)).toBeCloseTo(48, 11)
    const through = form(pressure, velocity, [{ test: "value", trial: "normal", sides: ["right", "top"] }])
    expect(vectors.dot(applied(space, through, u), p)).toBeCloseTo(48 + 18, 11)
  })

  test("refuse what has no meaning", () => {
    const { velocity, pressure, toolkit } = build(p2p1, { cells: [2, 2] })
    const { form } = toolkit.weakForms!
    const values = { test: "value", trial: "value" } as const
    expect(() => form(velocity, pressure, [values])).toThrow(/same number of components/)
    expect(() => form(pressure, pressure, [{ ...values, trial: "divergence" }])).toThrow(/needs a vector field/)
    expect(() => form(pressure, pressure, [{ ...values, weight: new Float64Array(3) }])).toThrow(/8 cells/)
    expect(() => form(pressure, pressure, [{ ...values, sides: ["inlet"] }])).toThrow(/left/)
  })

  test("a form that is known only by its action has no sparse structure", () => {
    const space = build(p2p1, { cells: [2, 2] })
    expect(space.structures(space.velocity, [{ ...space.velocity.mass }]).sparse).toBeUndefined()
  })
})
