import { Boundary } from "@leray/core"
import { centreOf, lagrange, monomials, nodesAtCentres, referenceCells, type Mesh } from "@leray/mesh"
import { describe, expect, test } from "vitest"
import type { Element } from "../src/elements/element.ts"
import { build, cases, distort, errorOf, fieldOf, loadOf, orderOf, p2p1, q2q1, solve } from "./support.ts"
import type { Formula, Pair } from "./support.ts"

/** Each component is an eigenfunction of the Laplacian, in 2D and in 3D. */
const wave: Formula = ({ x, y, z }) => [Math.sin(2 * x + y + z), Math.cos(x - 2 * y + z), Math.sin(x + 2 * y - z)]

function poissonError(pair: Pair, cells: number[], reshape?: (mesh: Mesh) => Mesh): number {
  const dimension = cells.length
  const given = Boundary.velocity((place) => wave(place).slice(0, dimension))
  const space = build(pair, { cells }, { boundaries: { right: Boundary.outflow() }, otherwise: given }, (mesh) => {
    // The open side spares the data a flux balance. Its facets join another side, so that all get the data.
    const { left, right, ...rest } = mesh.sides
    return (reshape ?? ((it) => it))({ ...mesh, sides: { ...rest, left: [...left, ...right] } })
  })
  const { velocity } = space
  const field = space.arena.vector(velocity.size)
  velocity.constrain(field, 0)
  const load = loadOf(space, velocity, (place) => wave(place).map((it) => (dimension + 3) * it))
  solve(space, space.toolkit.diffusion(velocity), load, field)
  return errorOf(velocity, field, wave)
}

describe.each(cases.filter((it) => !it.name.endsWith("2")))("$name in $dimension dimensions", (pair) => {
  const { dimension, degree } = pair
  const counts = dimension === 2 ? [4, 8, 16] : degree === 2 ? [2, 3, 4] : [4, 6, 8]
  const cellsOf = (count: number): number[] => Array<number>(dimension).fill(count)

  test("interpolates at its order", () => {
    const order = orderOf(dimension === 2 ? counts : [4, 6, 8], (count) => {
      const space = build(pair, { cells: cellsOf(count) })
      return errorOf(space.velocity, fieldOf(space, space.velocity, wave), wave)
    })
    expect(order).toBeCloseTo(degree + 1, 1)
  })

  test.each([undefined, distort])("solves Poisson's equation at its order (mesh %#)", (reshape) => {
    expect(orderOf(counts, (count) => poissonError(pair, cellsOf(count), reshape))).toBeGreaterThan(degree + 0.85)
  })
})

describe("the same driver takes", () => {
  const crouzeixRaviart: Element = (cell) => ({
    cell,
    degree: 1,
    nodes: nodesAtCentres(cell, [cell.dimension - 1]),
    span: monomials("P", 1, cell.dimension),
  })
  const constant: Element = (cell) => ({
    cell,
    degree: 0,
    nodes: [{ dimension: cell.dimension, entity: 0, point: centreOf(cell) }],
    span: monomials("P", 0, cell.dimension),
  })
  const nonConforming = { ...p2p1, velocity: crouzeixRaviart, pressure: constant }

  test("a non-conforming element", () => {
    expect(orderOf([4, 8, 16], (count) => poissonError(nonConforming, [count, count]))).toBeGreaterThan(1.9)
  })

  test("a discontinuous element", () => {
    const space = build(nonConforming, { cells: [3, 2] })
    expect(space.pressure.size).toBe(12)
    expect(space.maxDivergence(fieldOf(space, space.velocity, ({ x, y }) => [2 * x, y]))).toBeCloseTo(3, 12)
  })

  test("a mesh of quadrilaterals and triangles", () => {
    // Cuts the inner cells of every other column. The rest keep their numbers among the quadrilaterals.
    const mix =
      (count: number) =>
      (mesh: Mesh): Mesh => {
        const cells = Array.from({ length: count * count }, (_, cell) => cell)
        const inner = (i: number): boolean => i > 0 && i < count - 1
        const cut = cells.filter((cell) => cell % 2 === 1 && inner(cell % count) && inner(Math.floor(cell / count)))
        const kept = cells.filter((cell) => !cut.includes(cell))
        const pick = (list: number[], corners: number[]): Int32Array =>
          Int32Array.from(list.flatMap((cell) => corners.map((k) => mesh.blocks[0].vertices[4 * cell + k])))
        const sides = Object.entries(mesh.sides).map(([name, groups]) => [
          name,
          groups.map((group) => ({ ...group, cells: group.cells.map((cell) => kept.indexOf(cell)) })),
        ])
        const blocks = [
          { shape: "quadrilateral", vertices: pick(kept, [0, 1, 2, 3]) },
          { shape: "triangle", vertices: pick(cut, [0, 1, 2, 0, 3, 2]) },
        ] as const
        return distort({ ...mesh, blocks, sides: Object.fromEntries(sides) })
      }
    expect(orderOf([8, 16, 32], (count) => poissonError(q2q1, [count, count], mix(count)))).toBeGreaterThan(2.85)
  })

  test("curved cells", () => {
    // A quarter of the ring between the radii 1 and 2.
    const bend = ([r, angle]: number[]): number[] => [Math.cos, Math.sin].map((f) => (1 + r) * f((Math.PI / 2) * angle))
    function ring(mesh: Mesh): Mesh {
      const [block] = mesh.blocks
      const { nodes } = lagrange(referenceCells.triangle, 2)
      const curved = Array.from({ length: block.vertices.length / 3 }, (_, cell) =>
        nodes.flatMap(({ point: [s, t] }) => {
          const along = (axis: number): number =>
            [1 - s - t, s, t].reduce(
              (x, share, k) => x + share * mesh.points[2 * block.vertices[3 * cell + k] + axis],
              0,
            )
          return bend([along(0), along(1)])
        }),
      )
      return { ...mesh, blocks: [{ ...block, curved: Float64Array.from(curved.flat()) }] }
    }
    const counts = [4, 8, 16]
    const volume = (count: number): number => build(p2p1, { cells: [count, count] }, {}, ring).volume
    expect(orderOf(counts, (count) => Math.abs(volume(count) - 0.75 * Math.PI))).toBeGreaterThan(3.9)
    expect(orderOf(counts, (count) => poissonError(p2p1, [count, count], ring))).toBeGreaterThan(2.85)
  })
})
