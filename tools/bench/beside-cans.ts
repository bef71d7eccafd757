// mac-rk3 beside CaNS: one thread against one rank, two against two, two ranks against two, and the peak memory.

import { findCans, runCans } from "./cans.ts"
import { cavity, taylorGreen, type Case, type Timing } from "./cases.ts"
import { runLeray } from "./launch.ts"
import { median, printRow } from "./table.ts"

/** The two do the same arithmetic in another order, so their energies differ by round-off alone. */
const agreement = 1e-10

/** The programs take turns this many times, and the median counts. */
const rounds = 3

interface Contest {
  readonly name: string
  readonly ours: { readonly threads?: number; readonly ranks?: number }
  readonly theirRanks: number
}

const threadContests: readonly Contest[] = [
  { name: "1 thread", ours: { threads: 1 }, theirRanks: 1 },
  { name: "2 threads", ours: { threads: 2 }, theirRanks: 2 },
]

const medianOf = (timings: readonly Timing[], key: keyof Timing): number => median(timings.map((timing) => timing[key]))

async function compare(program: string | undefined, benchmark: Case, contest: Contest): Promise<boolean> {
  const ours: Timing[] = []
  const theirs: Timing[] = []
  for (let round = 0; round < rounds; round++) {
    if (program) theirs.push(await runCans(program, benchmark, contest.theirRanks))
    ours.push(await runLeray(benchmark, contest.ours))
  }

  function print(name: string, key: keyof Timing, unit: number, ...more: string[]): void {
    const [own, other] = [medianOf(ours, key) / unit, medianOf(theirs, key) / unit]
    printRow(name, own.toPrecision(3), ...(program ? [other.toPrecision(3), (other / own).toFixed(2), ...more] : []))
  }

  const gap = program ? Math.abs(ours[0].energy / theirs[0].energy - 1) : 0
  print(`${benchmark.name}, ${contest.name}`, "secondsPerStep", 1, gap.toExponential(1))
  if (contest.theirRanks === 1 && benchmark.cells === 128) print("  peak memory, MB", "peakBytes", 1e6)
  if (!(gap <= agreement))
    console.error(`The energies differ: ${ours[0].energy} here, and ${theirs[0].energy} in CaNS.`)
  return gap <= agreement
}

async function table(cases: readonly Case[], contests: readonly Contest[]): Promise<boolean> {
  const program = findCans()
  printRow("Seconds per step", "Leray", "CaNS", "CaNS / Leray", "Energy gap")
  let agrees = true
  for (const benchmark of cases) {
    for (const contest of contests) agrees = (await compare(program, benchmark, contest)) && agrees
  }
  return agrees
}

/** Threads against as many ranks. Tells whether the flows agree. */
export function benchThreads(): Promise<boolean> {
  return table([taylorGreen(128), cavity(128), cavity(120), cavity(64)], threadContests)
}

/** Two ranks against two. */
export function benchRanks(): Promise<boolean> {
  return table([taylorGreen(128), cavity(128)], [{ name: "2 ranks", ours: { ranks: 2 }, theirRanks: 2 }])
}

/** The time per cell on larger grids, and on one whose count is a prime. */
export async function benchSizes(): Promise<boolean> {
  printRow("Cavity, one thread", "ns per cell", "over 64³", "over 128³")
  const perCell = new Map<number, number>()
  for (const cells of [64, 128, 127, 256]) {
    perCell.set(cells, (1e9 * (await runLeray(cavity(cells))).secondsPerStep) / cells ** 3)
    const ratios = [64, 128].map((base) =>
      perCell.has(base) ? (perCell.get(cells)! / perCell.get(base)!).toFixed(2) : "",
    )
    printRow(`${cells}³`, perCell.get(cells)!.toFixed(1), ...ratios)
  }
  return true
}
