import { Boundary, Domain, Flow, type Mesh } from "@leray/core"
import { cellCount, cellMap, entities, listFacets, meshProbes, referenceCells } from "@leray/mesh"
import { describe, expect, test } from "vitest"
import { parseGmsh, readGmsh } from "../src/index.ts"
import { binary40, bytesOf, editRecords, meshOf, parse, rounded, textOf } from "./gmsh-files.ts"

const counts = ({ sides }: Mesh) =>
  Object.fromEntries(Object.entries(sides).map(([name, groups]) => [name, listFacets(groups).length]))

const clean = meshOf("plate-41")

test("the sides are the groups, split where they overlap, and the rest of the boundary", () => {
  expect(counts(clean)).toEqual({ "entrée gauche": 2, walls: 2, "walls & floor": 2, "7": 8, boundary: 2 })
  expect(clean.groups).toEqual({ walls: ["walls & floor", "walls"], floor: ["walls & floor"] })
  const normalOf = (side: string) => meshProbes(clean, 1, clean.sides[side])[0].normal!.map((x) => Math.round(x) + 0)
  expect(["entrée gauche", "walls", "walls & floor", "boundary"].map(normalOf).join(" ")).toBe("-1,0 0,1 0,-1 1,0")
  expect(parse(bytesOf("plate-41"))).toMatchObject({ dimension: 2, origin: [0, 0], size: [2, 2] })
  expect(counts(meshOf("plate-22-ungrouped"))).toEqual({ boundary: 16 })
})

test("a group that MSH 2 has dropped, as all elements were saved, says so", () => {
  const domain = parse(bytesOf("plate-22-ungrouped"))
  const make = () => Flow.make({ domain, viscosity: 1, boundaries: { walls: Boundary.wall() } })
  expect(make).toThrow(/no side "walls".*without Mesh\.SaveAll/)
})

describe("the same mesh comes from", () => {
  const formats = ["41-binary", "41-parametric", "41-partitioned", "41-all", "40", "22", "22-binary", "22-parametric"]
  test.each(formats)("plate-%s", (name) => expect(rounded(meshOf(`plate-${name}`))).toEqual(rounded(clean)))

  test.each([
    ["pipe-22", "pipe-41"],
    ["halves-22", "halves-41"],
    ["halves-40", "halves-41"],
    ["halves-41-binary", "halves-41"],
  ])("%s as from %s", (name, other) => expect(rounded(meshOf(name))).toEqual(rounded(meshOf(other))))

  test.each([true, false])("binary MSH 4.0, little-endian: %s", (littleEndian) => {
    expect(parse(binary40(textOf("halves-40"), littleEndian)).mesh).toEqual(meshOf("halves-40"))
  })

  const resaved: Record<string, (text: string) => string | Uint8Array> = {
    CRLF: (text) => text.replaceAll("\n", "\r\n"),
    CR: (text) => text.replaceAll("\n", "\r"),
    "a byte-order mark": (text) => `\uFEFF${text}`,
    "UTF-16": (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
    "Latin-1": (text) => Buffer.from(text, "latin1"),
    "decomposed accents": (text) => text.normalize("NFD"),
    "no last line end": (text) => text.trimEnd(),
    "blank lines and tabs": (text) => text.replaceAll("\n", " \t\n\n"),
    exponents: (text) => text.replace(/-?\d+\.\d{3,}(?!\S)/g, (x) => Number(x).toExponential().toUpperCase()),
    "unknown sections": (text) => `$Comments\nIt cost $5.\n$Nodes\n$EndComments\n${text}$NodeData\n1\n$EndNodeData\n`,
  }
  test.each(Object.keys(resaved))("text with %s", (name) => {
    for (const file of ["plate-41", "plate-40", "plate-22"]) {
      expect(parse(resaved[name](textOf(file))).mesh).toEqual(meshOf(file))
    }
  })

  test.each([
    ["plate-22", "9", [0, 2, 1, 5, 4, 3]],
    ["plate-22", "9", [1, 2, 0, 4, 5, 3]],
    ["pipe-22", "11", [1, 0, 2, 3, 4, 6, 5, 9, 8, 7]],
  ])("%s with cells of type %s turned as %j", (name, type, turn) => {
    for (const every of [1, 3]) {
      const text = editRecords(textOf(name), "Elements", (records) =>
        records.map((it, k) =>
          it[1] === type && k % every === 0 ? [...it.slice(0, 5), ...turn.map((i) => it[5 + i])] : it,
        ),
      )
      expect(text).not.toBe(textOf(name))
      expect(parse(text).mesh).toEqual(meshOf(name))
    }
  })

  test("node tags with gaps and out of order, unused nodes, and elements in another order", () => {
    const retag = (tag: string): string => String(((Number(tag) * 7919) % 1009) ** 3)
    const unused = ["5", "1e9", "-1e9", "77"]
    const nodes = editRecords(textOf("plate-22"), "Nodes", (records) => {
      return [unused, ...records.map(([tag, ...rest]) => [retag(tag), ...rest]).reverse()]
    })
    const text = editRecords(nodes, "Elements", (records) => {
      return records.map((record) => [...record.slice(0, 5), ...record.slice(5).map(retag)]).reverse()
    })
    expect(parse(text).mesh).toEqual(meshOf("plate-22"))
  })
})

describe.each([
  ["plate-linear", "triangle", 4 - Math.SQRT1_2, 1e-12],
  ["plate-41", "triangle", 4 - Math.PI / 4, 1e-3],
  ["plate-quadrilaterals", "quadrilateral", 4 - Math.PI / 4, 1e-3],
  ["plate-incomplete", "quadrilateral", 4 - Math.PI / 4, 1e-3],
  ["plate-mixed", "quadrilateral triangle", 4 - Math.PI / 4, 1e-3],
  ["pipe-linear", "tetrahedron", 1.5, 0.02],
  ["pipe-41", "tetrahedron", Math.PI / 2, 2e-3],
  ["pipe-hexahedra-linear", "hexahedron", Math.SQRT2, 1e-9],
  ["pipe-hexahedra", "hexahedron", Math.PI / 2, 2e-3],
  ["pipe-incomplete", "hexahedron", Math.PI / 2, 2e-3],
])("%s", (name, shapes, volume, tolerance) => {
  /** By Gauss's two points along each axis of a cube, which is collapsed onto a simplex. */
  function volumeOf(mesh: Mesh): number {
    let sum = 0
    for (const block of mesh.blocks) {
      const { simplex, dimension } = referenceCells[block.shape]
      const map = cellMap(mesh, block)
      for (const corner of referenceCells[dimension === 2 ? "quadrilateral" : "hexahedron"].vertices) {
        let [left, weight] = [1, 1]
        const point = corner.map((end) => {
          const x = left * (0.5 + (end - 0.5) / Math.sqrt(3))
          weight *= left / 2
          if (simplex) left -= x
          return x
        })
        const table = map.tabulate([point])
        for (let cell = 0; cell < cellCount(block); cell++) {
          map.moveTo(cell)
          sum += weight * map.differentiate(table, 0)
        }
      }
    }
    return sum
  }

  test(`fills its region with positive cells: ${shapes}`, () => {
    const domain = parse(bytesOf(name))
    expect([...new Set(domain.mesh.blocks.map((block) => block.shape))].join(" ")).toBe(shapes)
    expect(Math.abs(volumeOf(domain.mesh) - volume)).toBeLessThan(tolerance)
    expect(Math.abs(volumeOf(Domain.refine(domain).mesh) - volume)).toBeLessThan(tolerance)
  })
})

test.each([
  ["plate-incomplete", "plate-quadrilaterals"],
  ["pipe-incomplete", "pipe-hexahedra"],
])("the nodes that %s lacks are put where Gmsh puts them in %s", (name, complete) => {
  const [found, expected] = [name, complete].map((it) => meshOf(it).blocks[1])
  expect(found.curved).toHaveLength(expected.curved!.length)
  found.curved!.forEach((x, k) => expect(x).toBeCloseTo(expected.curved![k], 7))
})

test("periodic sides are joined, unless that is turned off; a group inside the fluid is no side", () => {
  const euler = (mesh: Mesh): number => entities(mesh, 0).count - entities(mesh, 1).count + entities(mesh, 2).count
  expect([counts(meshOf("halves-41")), euler(meshOf("halves-41"))]).toEqual([{ walls: 8 }, 0])
  const torus = Domain.refine(parse(bytesOf("halves-torus"))).mesh
  expect([counts(torus), euler(torus), torus.periodic.length]).toEqual([{}, 0, 2])
  const open = parseGmsh(bytesOf("halves-41"), "a.msh", { periodic: false }).mesh
  expect([counts(open), euler(open)]).toEqual([{ ends: 4, walls: 8 }, 1])
})

test("a relative path starts at the file that makes the call", () => {
  expect(readGmsh("meshes/plate-41.msh").mesh).toEqual(clean)
  expect(["meshes/plate-41.msh"].map((file) => readGmsh(file))[0].mesh).toEqual(clean)
  expect(readGmsh(new URL("meshes/plate-41.msh", import.meta.url)).mesh).toEqual(clean)
  expect(() => readGmsh("meshes/plate-14.msh")).toThrow(/no file .*plate-14.msh\. Did you mean "plate-\d\d.msh"/)
  expect(() => readGmsh("meshes/plate.msh")).toThrow(/Make it with gmsh -2 .*plate.geo/)
  expect(() => readGmsh("meshes/plate.geo")).toThrow(/plate.geo:1: This is not a Gmsh mesh.*gmsh -2/)
  expect(() => readGmsh("meshes")).toThrow(/is a folder/)
})
