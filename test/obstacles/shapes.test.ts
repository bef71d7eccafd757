import { writeFileSync } from "node:fs"
import { join } from "node:path"
import { Shape } from "leray"
import { describe, expect, it } from "vitest"
import { scratch } from "../checkpoints/support.ts"
import { binaryStl, cuboidTriangles, sphereTriangles, textStl } from "../support/stl.ts"

/** Irregular places around the origin, and those of a lattice, which meet edges and corners. */
const places = [
  ...Array.from({ length: 300 }, (_, k) => [2, 3, 5].map((root) => 5 * ((k * Math.sqrt(root)) % 1) - 2)),
  ...Array.from({ length: 343 }, (_, k) => [1, 7, 49].map((stride) => (Math.floor(k / stride) % 7) / 2 - 1)),
].map(([x, y, z]) => ({ x, y, z }))

const gap = (a, b): number => Math.max(...places.map((place) => Math.abs(a(place) - b(place))))
const at = (shape, x: number, y: number, z = 0): number => shape({ x, y, z })

describe("ready shapes", () => {
  it("give the signed distance", () => {
    expect(at(Shape.circle([1, 2], 1), 4, 6, 9)).toBe(4)
    expect(at(Shape.sphere([1, 2, 3], 1), 3, 5, 9)).toBe(6)
    expect(at(Shape.box([2, 1], [0, 0]), 5, 5, 9)).toBe(5)
    expect(at(Shape.box([0, 0, 0], [2, 1, 4]), 1, 0.25, 2)).toBe(-0.25)
    expect(at(Shape.cylinder([0, 0, 0], [0, 0, 2], 1), 0, 4, 6)).toBe(5)
    expect(at(Shape.cylinder([0, 0], [3, 4], 1), 1.5 - 4, 2 + 3, 9)).toBeCloseTo(4, 14)
  })

  it("combine", () => {
    const [left, right] = [Shape.circle([0, 0], 1), Shape.circle([1, 0], 1)]
    const inside = (shape): boolean[] => [-0.5, 0.5, 1.5, 3].map((x) => at(shape, x, 0) < 0)
    expect(inside(Shape.union(left, right))).toEqual([true, true, true, false])
    expect(inside(Shape.intersection(left, right))).toEqual([false, true, false, false])
    expect(inside(Shape.difference(left, right))).toEqual([true, false, false, false])
    expect(inside(Shape.outside(left))).toEqual([false, false, true, true])
    expect([Shape.union(left, right).isDistance, Shape.union(left, ({ x }) => 9 * x).isDistance]).toEqual([
      true,
      undefined,
    ])
  })

  it("refuse what has no body", () => {
    expect(() => Shape.circle([0, 0, 0], 1)).toThrow(/an array of 2 finite numbers/)
    expect(() => Shape.box([0, 1], [2, 1])).toThrow(/no thickness/)
    expect(() => Shape.union()).toThrow(/Shape.union/)
  })
})

describe("an STL file", () => {
  const cuboid = cuboidTriangles([0, 0, 0], [1.5, 1, 0.5])
  const box = Shape.box([0, 0, 0], [1.5, 1, 0.5])
  const text = textStl(cuboid)

  function read(contents: string | Buffer, options?) {
    const file = join(scratch(), "body.stl")
    writeFileSync(file, contents)
    return Shape.stl(file, options)
  }

  it.each(
    Object.entries({
      text,
      binary: binaryStl(cuboid),
      "binary, with no count": binaryStl(cuboid).fill(0, 80, 84),
      "binary, with bytes after it": Buffer.concat([binaryStl(cuboid), Buffer.from("end")]),
      "from Windows": `\uFEFF${text.replaceAll("\n", "\r\n").toUpperCase()}`,
      "in UTF-16": Buffer.from(`\uFEFF${text}`, "utf16le"),
      "on one line": text.replaceAll("\n", " "),
      "with decimal commas": text.replaceAll(".", ","),
      "named as a keyword": text.replaceAll("body", "vertex of a cone"),
      "in two solids": textStl(cuboid.slice(0, 5)) + textStl(cuboid.slice(5)),
      "inside out": textStl(cuboid.map((it) => it.toReversed())),
      "with some triangles turned": textStl(cuboid.map((it, k) => (k % 3 ? it : it.toReversed()))),
      "with an empty triangle": textStl([...cuboid, [cuboid[0][0], cuboid[0][0], cuboid[0][1]]]),
      "with corners that differ by round-off": text.replace("vertex 1.5 1 0", "vertex 1.5000001 1 0"),
    }),
  )("gives the distance of its cuboid: %s", (_, contents) => {
    expect(gap(read(contents), box)).toBeLessThan(2e-7)
  })

  it("is scaled and moved", () => {
    const moved = read(text, { scale: 2, offset: [-1, 0.25, 0] })
    expect(gap(moved, Shape.box([-1, 0.25, 0], [2, 2.25, 1]))).toBeLessThan(1e-7)
  })

  it("may have shells that overlap, and a cavity", () => {
    const ball = (x: number, radius: number) => sphereTriangles([x, 0, 0], radius, 3)
    const shape = read(binaryStl([...ball(0, 1), ...ball(1, 1), ...ball(-0.5, 0.2).map((it) => it.toReversed())]))
    expect([-1.2, -0.8, -0.5, 0.5, 1.7].map((x) => at(shape, x, 0) < 0)).toEqual([false, true, false, true, true])
    expect(gap(read(binaryStl(ball(0, 1))), Shape.sphere([0, 0, 0], 1))).toBeLessThan(0.016)
  })

  it.each([
    [textStl(cuboid.slice(1)), /is not closed, so it has no inside: 3 edges .* from \(.*\) to \(.*\). Fill its holes/],
    [binaryStl(cuboid).subarray(0, 400), /is cut short.*states 12 triangles, and holds 6/],
    [text.slice(0, text.lastIndexOf("endloop")), /ends in the middle of a facet/],
    [text.replace("vertex 0 1 0", "vertex 0 nan 0"), /has "vertex 0 nan 0" on line 5/],
    [text.replace("  endloop", "vertex 1 1 1\nendloop"), /a facet of 4 vertices, on line 8/],
    ["", /holds no triangles/],
  ])("is refused with the cause: %#", (contents, message) => {
    expect(() => read(contents)).toThrow(message)
  })

  it("that is missing is named, from the folder of its caller", () => {
    expect(() => Shape.stl("none.stl")).toThrow(`There is no file ${join(import.meta.dirname, "none.stl")}`)
  })
})
