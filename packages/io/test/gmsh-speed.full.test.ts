import { listFacets } from "@leray/mesh"
import { expect, test } from "vitest"
import { parseGmsh } from "../src/index.ts"
import { handMade } from "./gmsh-files.ts"

test("200,000 triangles are read in time that is in proportion", () => {
  function seconds(n: number): number {
    const nodes = Array.from(
      { length: (n + 1) ** 2 },
      (_, k) => `${(k % (n + 1)) / 7} ${Math.floor(k / (n + 1)) / 7} 0`,
    )
    const corners = Array.from({ length: n * n }, (_, k) => 1 + k + Math.floor(k / n))
    const cells = corners.flatMap((k) => [`2 1 ${k} ${k + 1} ${k + n + 2}`, `2 1 ${k} ${k + n + 2} ${k + n + 1}`])
    const bytes = Buffer.from(handMade(nodes, cells))
    const start = process.cpuUsage()
    expect(listFacets(parseGmsh(bytes, "a.msh").mesh.sides.boundary)).toHaveLength(4 * n)
    return process.cpuUsage(start).user / 1e6
  }
  const small = seconds(100)
  expect(seconds(317) / small).toBeLessThan(30)
})
