// Runs cavity.edp in FreeFEM, on the very mesh that Leray gets.

import { writeFileSync } from "node:fs"
import { join } from "node:path"
import { fileURLToPath } from "node:url"
import { referenceCells, type Mesh } from "@leray/mesh"
import { launch, peerEnvironment } from "./launch.ts"
import { median } from "./table.ts"

/** The unit cavity on triangles, run for a number of fixed steps. Its lid is the side `top`. */
export interface FemCase {
  /** The cells along each axis, or the path of a Gmsh file. */
  readonly mesh: number | string
  readonly viscosity: number
  readonly dt: number
  readonly steps: number
  /** Of GMRES, for momentum. */
  readonly tolerance: number
}

/** What one solver made of a case. */
export interface FemTiming {
  /** The median step. */
  readonly secondsPerStep: number
  /** ½ ∫ |u|² after the last step. */
  readonly energy: number
}

/** A mesh in FreeFEM's own format: the counts, and then vertices, triangles and edges, each with a label. */
function meshText({ points, blocks: [{ vertices }], sides }: Mesh): string {
  const rows = (list: ArrayLike<number>, width: number, first: number): string[] =>
    Array.from({ length: list.length / width }, (_, row) =>
      [...Array.from({ length: width }, (_entry, k) => list[row * width + k] + first), 0].join(" "),
    )
  const edges = Object.entries(sides).flatMap(([side, groups]) =>
    groups.flatMap(({ facet, cells }) =>
      Array.from(cells, (cell) => {
        const ends = referenceCells.triangle.entities[1][facet].map((corner) => vertices[3 * cell + corner] + 1)
        return [...ends, side === "top" ? 1 : 2].join(" ")
      }),
    ),
  )
  const parts = [rows(points, 2, 0), rows(vertices, 3, 1), edges]
  return [parts.map((part) => part.length).join(" "), ...parts.flat(), ""].join("\n")
}

/** Times a case in FreeFEM, which works in `folder`. */
export async function runFreefem(folder: string, mesh: Mesh, benchmark: FemCase): Promise<FemTiming> {
  const { viscosity, dt, steps, tolerance } = benchmark
  writeFileSync(join(folder, "freefem.msh"), meshText(mesh))
  const script = fileURLToPath(new URL("cavity.edp", import.meta.url))
  const command = ["FreeFem++", "-nw", "-v", "0", script, ...[viscosity, dt, steps, tolerance].map(String)]
  const { stdout } = await launch(command, { ranks: 1, cwd: folder, env: peerEnvironment })
  const numbers = (word: string): number[] =>
    Array.from(stdout.matchAll(new RegExp(`^${word} (\\S+)`, "gm")), (match) => Number(match[1]))
  if (numbers("step").length !== steps) throw new Error(`FreeFEM has not taken ${steps} steps:\n${stdout}`)
  return { secondsPerStep: median(numbers("step")), energy: numbers("energy")[0] }
}
