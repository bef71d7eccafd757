// The figures of docs/choosing.md: the error and the CPU time of whole runs, set-up included.

import { findScheme, findSpace, Scheme, Simulation, Stabilizer } from "leray"
import { cavity, swirl, thinViscosity, vortices, type Case } from "./choosing-flows.ts"

/** A scheme of the catalogue, its space, the cells along a side, and a stabilizer to add to the rotational scheme. */
type Entry = readonly [id: string, space: string, cells: number, stabilizer?: keyof typeof stabilizers]

const stabilizers = {
  "local projection": Stabilizer.localProjection(),
  "lagged subscales": Stabilizer.orthogonalSubscales({ timing: "lagged" }),
  "implicit subscales": Stabilizer.orthogonalSubscales(),
  ASGS: Stabilizer.asgs(),
}

const rotational = "pressure-correction-rotational"

/** Within a table, all schemes have the same spacing of velocities, but for the repeats on a finer grid. */
const tables: readonly (readonly [Case, readonly Entry[]])[] = [
  [
    vortices,
    [
      ["mac-rk3", "mac", 32],
      ["mac-rk3", "mac", 64],
      ["chorin", "mac", 32],
      [rotational, "mac", 32],
      ["wavelet-projection-incremental", "wavelet", 32],
      ["bdf2-coupled", "p2p1", 16],
      [rotational, "p2p1", 16],
      [rotational, "q1q1", 32, "local projection"],
      [rotational, "q1q1", 32, "lagged subscales"],
      [rotational, "q1q1", 32, "implicit subscales"],
      [rotational, "q1q1", 32, "ASGS"],
      ["velocity-correction-bdf2-u1-p1", "p1p1", 32],
      ["oss-quasi-static", "q1q1", 32],
      ["oss-predictor-corrector-nodal", "q1q1", 32],
    ],
  ],
  [
    swirl,
    [
      ["mac-rk3", "mac", 12],
      ["mac-rk3", "mac", 24],
      [rotational, "p2p1", 6],
      [rotational, "p1p1", 12, "local projection"],
      [rotational, "p1p1", 12, "ASGS"],
    ],
  ],
  [
    cavity,
    [
      ["steady-newton", "q2q1", 24],
      ["steady-picard", "q2q1", 24],
      ["lps-streamline", "q2q2", 24],
      ["lps-streamline", "q1q1", 48],
      ["oss-method-1", "q1q1", 48],
      ["asgs", "q1q1", 48],
      ["mac-rk3", "mac", 48],
      ["mac-rk3", "mac", 128],
    ],
  ],
  [
    thinViscosity,
    [
      ["steady-picard", "q2q1", 16],
      ...["pgp-steady", "lps-gradient", "lps-streamline", "lps-gls", "oss-method-1", "asgs"].map((id): Entry => [
        id,
        "q2q2",
        16,
      ]),
    ],
  ],
]

async function measure(given: Case, [id, space, cells, added]: Entry): Promise<{ errors: number[]; seconds: number }> {
  const plain = findScheme(id).make(findSpace(space))
  const scheme = added ? Scheme.stabilizer(stabilizers[added])(plain) : plain
  const simulation = Simulation.make({ ...given.options(cells, space), scheme })
  const before = process.cpuUsage()
  const result = await Simulation.runPromise(simulation)
  const { user, system } = process.cpuUsage(before)
  return { errors: given.errors(result), seconds: (user + system) / 1e6 }
}

/** Prints the tables as Markdown, and tells whether every error is a number. */
export async function benchChoosing(): Promise<boolean> {
  const print = (...columns: unknown[]): void => console.log(`| ${columns.join(" | ")} |`)
  // The first runs pay for compiling the code.
  for (const [id, space, , added] of tables[0][1]) await measure(vortices, [id, space, 8, added])
  let passes = true
  for (const [given, entries] of tables) {
    const heads = ["Scheme", "Space", "Cells", ...given.heads, "CPU seconds"]
    console.log(`\n${given.title}\n`)
    print(...heads)
    print(...heads.map(() => "---"))
    for (const entry of entries) {
      const [id, space, cells, added] = entry
      const { errors, seconds } = await measure(given, entry)
      const name = added ? `The rotational one, with ${added}` : `\`${id}\``
      print(name, `\`${space}\``, cells, ...errors.map((error) => error.toExponential(1)), seconds.toPrecision(2))
      passes &&= errors.every(Number.isFinite)
    }
  }
  return passes
}
