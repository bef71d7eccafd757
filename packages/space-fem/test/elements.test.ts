// The macro, discontinuous and non-conforming elements.

import { Boundary, type MeshGeometry } from "@leray/core"
import { refine } from "@leray/mesh"
import { describe, expect, test } from "vitest"
import { Fem } from "../src/index.ts"
import { pairs } from "../src/pairs.ts"
import * as support from "./support.ts"
import type { Formula, Pair } from "./support.ts"

const { applied, build, distance, distort, errorOf, fieldOf, largest, loadOf, randomField } = support
const pairOf = (id: string, changes = {}): Pair => ({ ...pairs[id], degree: pairs[id].order - 1, ...changes })
const inBoth = (ids: string[]) => [2, 3].flatMap((dimension) => ids.map((id) => ({ id, dimension })))
const cellsIn = (dimension: number): number[] => (dimension === 2 ? [4, 3] : [3, 2, 2])
const broken = ["q1p0", "q2p1", "crouzeixRaviart", "rannacherTurek"]
const linear: Formula = ({ x, y, z }) => [1 + 2 * x - y + z, x + 3 * y, 2 - x + y - z]

describe.each(inBoth(["p1isoP2", ...broken]))(
  "$id on a distorted mesh in $dimension dimensions",
  ({ id, dimension }) => {
    const make = (options = {}) => build(pairOf(id), { cells: cellsIn(dimension) }, options, distort)

    test("holds a linear velocity: in integrals, at points and in output", () => {
      const space = make()
      const { velocity } = space
      const field = fieldOf(space, velocity, linear)
      const exactAt = ([x, y, z = 0]: Iterable<number>) => linear({ x, y, z, t: 0 }).slice(0, dimension)
      expect(errorOf(velocity, field, linear)).toBeLessThan(1e-13)
      const point = [0.37, 0.61, 0.2].slice(0, dimension)
      expect(distance(velocity.reader.at(field, point), exactAt(point))).toBeLessThan(1e-12)
      const { points } = space.geometry as MeshGeometry
      const wanted = Array.from(
        points,
        (_, k) => exactAt(points.subarray(k - (k % dimension)).slice(0, dimension))[k % dimension],
      )
      expect(distance(velocity.reader.sample(field), wanted)).toBeLessThan(1e-13)
    })

    test("loads and convects it exactly", () => {
      const space = make()
      const { velocity, toolkit } = space
      const field = fieldOf(space, velocity, linear)
      const mass = toolkit.weakForms!.mass(velocity, "consistent")
      expect(distance(loadOf(space, velocity, linear), applied(space, mass, field))).toBeLessThan(1e-7)
      const form = toolkit.convection(velocity, "advective", { backflow: false })
      form.carry(fieldOf(space, velocity, () => [1, -2, 0]))
      const slope = fieldOf(space, velocity, () => [4, -5, -3])
      expect(distance(applied(space, form, field), applied(space, mass, slope))).toBeLessThan(1e-7)
    })

    test("conserves mass, and a constant pressure has no gradient", () => {
      const space = make()
      const u = randomField(space, space.velocity, false)
      const sum = (values) => values.reduce((total, it) => total + it)
      const fluxes = Object.keys(space.problem.conditions).map((side) => space.flux(side, u))
      expect(sum(applied(space, space.divergence, u))).toBeCloseTo(sum(fluxes), 12)
      const push = applied(
        space,
        space.gradient,
        fieldOf(space, space.pressure, () => [1]),
      )
      space.velocity.constrainToZero(push)
      expect(largest(push)).toBeLessThan(1e-14)
    })

    test("a given pressure balances the same pressure inside", () => {
      const space = make({ otherwise: Boundary.pressure(7) })
      const pressure = fieldOf(space, space.pressure, () => [7])
      space.pressure.constrain(pressure, 0)
      expect(largest(applied(space, space.gradient, pressure))).toBeLessThan(1e-13)
    })

    test("has a diagonal mass with the domain's volume", () => {
      const space = make()
      const mass = space.toolkit.weakForms!.mass(space.velocity, "lumped")
      const diagonal = applied(
        space,
        mass,
        fieldOf(space, space.velocity, () => [1, 1, 1]),
      )
      expect(Math.min(...diagonal)).toBeGreaterThan(0)
      expect(diagonal.reduce((sum, it) => sum + it)).toBeCloseTo(dimension, 12)
      const field = randomField(space, space.velocity)
      const load = applied(space, mass, field)
      mass.divide!(load, load)
      expect(distance(load, field)).toBeLessThan(1e-15)
    })
  },
)

describe.each(inBoth(broken))("the pressure of $id in $dimension dimensions", ({ id, dimension }) => {
  test("has the Poisson operator −D M_L⁻¹ G, with every kind of side", () => {
    const boundaries = { left: Boundary.pressure(1), right: Boundary.outflow(), top: Boundary.slip() }
    const space = build(pairOf(id, { mass: "lumped" }), { cells: cellsIn(dimension) }, { boundaries }, distort)
    const { velocity, pressure, toolkit } = space
    const p = randomField(space, pressure, false)
    const slope = applied(space, space.gradient, p)
    velocity.mass.divide!(slope, slope)
    velocity.constrainToZero(slope)
    const load = applied(space, toolkit.diffusion(pressure), p)
    const scale = largest(load)
    space.divergence.add(slope, 1, load)
    expect(largest(load) / scale).toBeLessThan(1e-14)
    expect(toolkit.weakForms!.lumpedPoisson()).toBe(toolkit.diffusion(pressure))
    expect(space.exactProjection).toBe(true)
  })

  test("is written out with its jumps", () => {
    const space = build(pairOf(id), { cells: cellsIn(dimension) })
    const step: Formula = ({ y }) => [y < 1 / cellsIn(dimension)[1] ? 1 : 2]
    const samples = space.pressure.reader.sample(fieldOf(space, space.pressure, step))
    expect(new Set(Array.from(samples, (it) => it.toFixed(12))).size).toBe(2)
    expect(samples.length).toBe((space.geometry as MeshGeometry).blocks[0].cells.length)
  })
})

test("the pressure of q2p1 is linear in the physical coordinates", () => {
  const space = build(pairOf("q2p1"), { cells: [3, 3] }, {}, distort)
  expect(errorOf(space.pressure, fieldOf(space, space.pressure, linear), linear)).toBeLessThan(1e-13)
})

test.each(inBoth(["crouzeixRaviart", "rannacherTurek"]))(
  "$id takes face means of its data in $dimension dimensions",
  (it) => {
    const inflow: Formula = ({ y, z }) => [y ** 4 + z ** 2, 0, 0].slice(0, it.dimension)
    const boundaries = { left: Boundary.velocity(inflow), right: Boundary.outflow() }
    const space = build(pairOf(it.id), { cells: cellsIn(it.dimension) }, { boundaries })
    const constrained = space.arena.vector(space.velocity.size)
    space.velocity.constrain(constrained, 0)
    for (const field of [constrained, fieldOf(space, space.velocity, inflow)]) {
      expect(space.flux("left", field)).toBeCloseTo(it.dimension === 2 ? -1 / 5 : -8 / 15, 13)
    }
  },
)

test("the velocity of p1isop2 is P1 on the refined mesh", () => {
  const wave: Formula = ({ x, y }) => [Math.sin(5 * x * y), Math.cos(4 * x - y)]
  const [macro, fine] = [
    build(pairOf("p1isoP2"), { cells: [3, 2] }, {}, distort),
    build(support.p1p1, { cells: [3, 2] }, {}, (mesh) => refine(distort(mesh))),
  ].map((space) => {
    const { velocity, toolkit, vectors } = space
    const u = fieldOf(space, velocity, wave)
    const convection = toolkit.convection(velocity, "skew", { backflow: false })
    convection.carry(u)
    const forms = [velocity.mass, toolkit.diffusion(velocity), convection]
    const cells = (space.geometry as MeshGeometry).blocks[0].cells.length
    return [...forms.map((form) => vectors.dot(applied(space, form, u), u)), space.scales.spacing, cells]
  })
  expect(distance(macro, fine)).toBeLessThan(1e-12)
})

describe("the spurious modes of q1p0", () => {
  // In a closed cuboid there are nx + ny + nz − 1, the constant included (Sani, Gresho, Lee and Griffiths 1981).
  test.each([
    { box: { cells: [6, 6] }, modes: 2 },
    { box: { cells: [7, 5], stretch: { x: (s) => s * s } }, modes: 2 },
    { box: { cells: [6, 6] }, open: true, modes: 0 },
    { box: { cells: [6, 4], periodic: ["x", "y"] }, modes: 2 },
    { box: { cells: [5, 4], periodic: ["x"] }, modes: 1 },
    { box: { cells: [3, 4, 5] }, modes: 11 },
  ])("number $modes in $box", ({ box, open, modes }) => {
    const space = build(pairOf("q1p0"), box, open ? { boundaries: { right: Boundary.outflow() } } : {})
    const { nullSpace } = space.toolkit.diffusion(space.pressure)
    expect(nullSpace?.dimension ?? 0).toBe(modes)
    const p = randomField(space, space.pressure)
    const before = applied(space, space.gradient, p)
    nullSpace?.filter(p)
    space.gradient.add(p, -1, before)
    space.velocity.constrainToZero(before)
    expect(largest(before)).toBeLessThan(1e-13)
  })
})

test("P2 is not lumped", () => {
  expect(() => Fem.p2p1({ mass: "lumped" })).toThrow(/P2 cannot be lumped.*Fem\.p1isoP2\(\)/)
  const { toolkit, velocity } = build(support.p2p1, { cells: [2, 2] })
  expect(() => toolkit.weakForms!.mass(velocity, "lumped")).toThrow(/P2 cannot be lumped/)
})
