import type { Form, Layout, Vector } from "@leray/core"
import { describe, expect, it } from "vitest"
import { entryOf, forEachPoint, pointsOf, shareOf, unknownsOf } from "../src/lattice.ts"
import { widthOf } from "../src/metric.ts"
import * as plain from "./plain.ts"
import { box, boxes, build, convectionForms, expectSame, largest, type Built } from "./support.ts"

function atUnknowns(built: Built, layout: Layout, value: plain.Plain): Float64Array {
  const values: number[] = []
  for (const lattice of built.latticesOf(layout)) {
    forEachPoint(unknownsOf(lattice), (i, j, k) => values.push(value(lattice, entryOf(lattice, i, j, k))))
  }
  return Float64Array.from(values)
}

function expectStencil(built: Built, form: Form, field: Vector, stencil: plain.Plain): void {
  const load = built.random(form.row)
  form.set(field, 3, load)
  form.add(field, -2, load)
  expectSame(
    atUnknowns(built, form.row, (_, entry) => load[entry]),
    atUnknowns(built, form.row, stencil),
  )
}

describe.each(boxes)("$cells cells with sides $code", ({ cells, code }) => {
  it("has the plain divergence, gradient and diffusion", () => {
    const built = build(box(cells, code))
    const { space, grid } = built
    const u = built.random(space.velocity, 0.3)
    const p = built.random(space.pressure, 0.3)
    expectStencil(built, space.divergence, u, plain.divergence(grid, u))
    expectStencil(built, space.gradient, p, plain.gradient(grid, p))
    expectStencil(built, space.toolkit.diffusion(space.velocity), u, plain.diffusion(grid, u))
    expectStencil(built, space.toolkit.diffusion(space.pressure), p, plain.diffusion(grid, p))
  })

  if (!/[op]/.test(code)) {
    it.each(convectionForms)("has the plain %s convection", (kind) => {
      const built = build(box(cells, code))
      const carrier = built.random(built.space.velocity, 1)
      for (const layout of [built.space.velocity, built.space.pressure]) {
        const form = built.space.toolkit.convection(layout, kind, { backflow: true })
        const field = built.random(layout, 0.3)
        form.carry(carrier)
        expectStencil(built, form, field, plain.convection(built.grid, kind, carrier, field))
      }
    })
  }

  it("sums, packs and unpacks with half weights on the boundary", () => {
    const built = build(box(cells, code))
    for (const layout of [built.space.velocity, built.space.pressure]) {
      const [a, b, zeroOnSides] = [built.random(layout, 0), built.random(layout, 1), built.random(layout)]
      let inner = 0
      for (const lattice of built.latticesOf(layout)) {
        forEachPoint(pointsOf(lattice), (...point) => {
          const volume = lattice.lines.reduce((product, line, axis) => {
            const [before, own] = [widthOf(line, point[axis] - 1), widthOf(line, point[axis])]
            return product * (line.centring === "node" ? (before + own) / 2 : own) * shareOf(line, point[axis])
          }, 1)
          inner += volume * a[entryOf(lattice, ...point)] * b[entryOf(lattice, ...point)]
        })
      }
      expect(layout.inner(a, b)).toBeCloseTo(inner, 13)

      const packed = built.zeros(layout.unknowns.count)
      packed.set(atUnknowns(built, layout, (_, entry) => zeroOnSides[entry]))
      layout.unknowns.unpackField(packed, b)
      expectSame(b, zeroOnSides)
      const dot = built.pack(layout, a).reduce((sum, value, i) => sum + value * packed[i], 0)
      expect(layout.pair(a, b)).toBeCloseTo(dot, 13)
      expect(layout.inner(a, b)).toBeCloseTo(dot, 13)
    }
  })

  it("finds the plain maxima, and misses no NaN", () => {
    const built = build(box(cells, code))
    const { space, grid } = built
    const u = built.random(space.velocity)
    const faster = (at: number): number[] =>
      cells.map((_, c) =>
        Math.max(Math.abs(u[c * grid.block + at]), Math.abs(u[c * grid.block + at + grid.axes[c].stride])),
      )
    const most = (value: plain.Plain): number => largest(atUnknowns(built, space.pressure, value))
    expect(space.speeds(u).speed).toBe(most((_, at) => Math.max(...faster(at))))
    const courant = most((_, at) =>
      faster(at).reduce((sum, speed, c) => sum + speed / plain.around(grid, c, at).widths[1], 0),
    )
    expect(space.speeds(u).courant).toBeCloseTo(courant, 12)
    expect(space.maxDivergence(u)).toBeCloseTo(most(plain.divergence(grid, u)), 12)

    for (const entry of atUnknowns(built, space.velocity, (_, at) => at)) {
      u[entry] = NaN
      expect([space.speeds(u).speed, space.speeds(u).courant, space.maxDivergence(u)]).toEqual([NaN, NaN, NaN])
      u[entry] = 0
    }
  })

  it.each([...convectionForms, "no"] as const)("fuses %s convection with diffusion", (kind) => {
    const built = build(box(cells, code))
    const { velocity, toolkit } = built.space
    const u = built.random(velocity, 0.3)
    const convection = kind === "no" ? [] : [toolkit.convection(velocity, kind, { backflow: true })]
    const terms = [
      { form: toolkit.diffusion(velocity), weight: 0.07 },
      ...convection.map((form) => ({ form, weight: 0.9 })),
    ]
    const update = built.space.fuse!(terms)!
    const r = built.zeros(velocity.size)
    for (const form of convection) form.carry(u)
    for (const { form, weight } of terms) form.add(u, -weight, r)

    for (const [b, keep] of [
      [0, true],
      [0.4, true],
      [0.4, false],
    ] as const) {
      const before = built.random(velocity)
      const stored = built.zeros(velocity.size)
      stored.set(b === 0 ? before.map(() => NaN) : before)
      const out = built.random(velocity)
      update(u, 0.6, b, stored, keep, out)
      const unknowns = (value: (entry: number) => number) => atUnknowns(built, velocity, (_, entry) => value(entry))
      expectSame(
        unknowns((at) => out[at]),
        unknowns((at) => u[at] + 0.6 * r[at] + b * before[at]),
      )
      expectSame(
        unknowns((at) => stored[at]),
        unknowns((at) => (keep ? r[at] : before[at])),
      )
    }
  })
})

it("neither fuses nor describes a form that is not its own", () => {
  const { space } = build(box([3, 3], "ww ww"))
  const foreign = { ...space.toolkit.diffusion(space.velocity) }
  expect(space.fuse!([{ form: foreign, weight: 1 }])).toBeUndefined()
  expect(space.structures(space.velocity, [foreign])).toEqual({})
})

describe.each([
  { cells: [301, 61, 5], code: "-- wo ww" },
  { cells: [300, 35, 5], code: "wo -- --" },
])("on $cells cells, whose planes take several bands,", ({ cells, code }) => {
  function fuseOn(threads: number, kind) {
    const { space, random, zeros, pack } = build(box(cells, code), { threads, splitAll: true })
    const { velocity, toolkit } = space
    const form = toolkit.convection(velocity, kind, { backflow: true })
    const [u, stored, out] = [random(velocity), random(velocity), zeros(velocity.size)]
    const expected = zeros(velocity.size)
    expected.set(u.map((value, i) => value + stored[i]))
    form.carry(u)
    form.add(u, -1, expected)
    space.fuse!([{ form, weight: 1 }])!(u, 1, 1, stored, true, out)
    return { fused: pack(velocity, out), plain: pack(velocity, expected), bits: Buffer.from(stored.slice().buffer) }
  }

  it.each(["skew", "divergence"])("fused %s convection is the plain one, with the same bits on threads", (kind) => {
    const alone = fuseOn(1, kind)
    expectSame(alone.fused, alone.plain)
    expect(fuseOn(2, kind).bits.equals(alone.bits)).toBe(true)
  })
})
