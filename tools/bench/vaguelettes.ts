// The vaguelette solve on a fixed active set, as the finest grid grows. Its time must follow the set, not the grid.

import { makeVaguelettes } from "leray"

const levels = [10, 12, 14, 20]
/** From level 10 to level 14 the time must grow by less than this. */
const mostGrowth = 1.5
const rounds = 15

/**
 * 32 wavelets about the centre on each of five levels, and all 32 of the coarsest ones. With `atTop` those five are
 * the finest levels; otherwise they are levels 6 to 10.
 */
function activeSet(level: number, atTop: boolean): number[] {
  const centre = 2 ** (level - 1)
  const row = (spacing: number, offset: number) =>
    Array.from({ length: 32 }, (_, i) => centre + (i - 16 + offset) * spacing)
  const fine = [1, 2, 3, 4, 5].flatMap((k) => row(2 ** (k + (atTop ? 0 : level - 10)), 0.5))
  return [...row(2 ** (level - 5), 0), ...fine]
}

function prepare(level: number, atTop: boolean) {
  const solver = makeVaguelettes({ cells: [2 ** level] }, activeSet(level, atTop))
  const f = (x: number): number => Math.exp(-16000 * (x - 0.5) ** 2)
  function secondsPerSolve(): number {
    const before = process.cpuUsage()
    for (let k = 0; k < 200; k++) solver.solve({ mass: 150, diffusion: 1 }, f)
    const { user, system } = process.cpuUsage(before)
    return (user + system) / 200e6
  }
  return { level, solver, secondsPerSolve, best: Infinity }
}

/** Prints the times, and tells whether they keep to the bound. */
export function benchVaguelettes(): boolean {
  console.log("The vaguelette solve in 1D, on 192 wavelets. Least CPU seconds per solve.\n")
  const print = (...columns: unknown[]): void => console.log(columns.map((it) => String(it).padStart(14)).join(""))
  print("Set", "Finest level", "Points", "Seconds", "Over level 10")
  const passes = [false, true].map((atTop) => {
    const runs = levels.map((level) => prepare(level, atTop))
    // Taking turns gives each the same compiled code and the same noise.
    for (let round = 0; round < rounds; round++)
      for (const run of runs) run.best = Math.min(run.best, run.secondsPerSolve())
    for (const { level, solver, best } of runs) {
      print(
        atTop ? "finest levels" : "same wavelets",
        level,
        solver.points.length,
        best.toExponential(2),
        (best / runs[0].best).toFixed(2),
      )
    }
    return runs[levels.indexOf(14)].best < mostGrowth * runs[0].best
  })
  if (passes.includes(false)) console.error(`From level 10 to 14 the time has grown by ${mostGrowth} times or more.`)
  return !passes.includes(false)
}
