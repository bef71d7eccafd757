import { cellOffsets, listFacets } from "@leray/mesh"
import { expect, test } from "vitest"
import { parseGmsh } from "../src/index.ts"
import { handMade } from "./gmsh-files.ts"

test("200,000 triangles are read whole", () => {
  const n = 317
  const nodes = Array.from({ length: (n + 1) ** 2 }, (_, k) => `${(k % (n + 1)) / 7} ${Math.floor(k / (n + 1)) / 7} 0`)
  const corners = Array.from({ length: n * n }, (_, k) => 1 + k + Math.floor(k / n))
  const cells = corners.flatMap((k) => [`2 1 ${k} ${k + 1} ${k + n + 2}`, `2 1 ${k} ${k + n + 2} ${k + n + 1}`])
  const { mesh } = parseGmsh(Buffer.from(handMade(nodes, cells)), "a.msh")
  expect(cellOffsets(mesh).at(-1)).toBe(2 * n * n)
  expect(listFacets(mesh.sides.boundary)).toHaveLength(4 * n)
})
