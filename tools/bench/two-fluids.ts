// Two fluids on 128³ at a density ratio of 1000: FastP* beside the unsplit scheme, and beside CaNS with one fluid.

import type { SolverPlugin } from "@leray/core"
import { Domain, Flow, Mac, Poisson, Scheme, Schemes, Simulation } from "leray"
import { findCans, runCans } from "./cans.ts"
import { taylorGreen } from "./cases.ts"
import { median, printRow } from "./table.ts"

const { sin, cos, PI } = Math
const vortex = taylorGreen(128)

/** Eight drops, each 32 cells across, off the centres of the vortices. They take 6.5% of the volume. */
function dropsInVortex(): Flow {
  const { cells, length, viscosity } = vortex
  const offset = (place: number, centre: number): number => (place % PI) - centre
  return Flow.make({
    domain: Domain.box({ size: [length, length, length], cells: [cells, cells, cells], periodic: ["x", "y", "z"] }),
    fluids: {
      outer: { density: 1, dynamicViscosity: viscosity },
      inner: { density: 1000, dynamicViscosity: viscosity },
      surfaceTension: 10,
      levelSet: ({ x, y, z }) => Math.hypot(offset(x, 1.3), offset(y, 1.7), offset(z, 1.1)) - length / 8,
    },
    initial: ({ x, y, z }) => [sin(x) * cos(y) * cos(z), -cos(x) * sin(y) * cos(z), 0],
  })
}

interface Solve {
  readonly seconds: number
  readonly cycles: number
}

/** The same solver, which notes each of its solves. */
function watched<Solver extends SolverPlugin>(plugin: Solver, solves: Solve[]): Solver {
  const build: SolverPlugin["build"] = (context) => {
    const solver = plugin.build(context)
    return {
      solve(load, field, reference) {
        const start = performance.now()
        solver.solve(load, field, reference)
        solves.push({ seconds: (performance.now() - start) / 1000, cycles: solver.iterations ?? 0 })
      },
    }
  }
  return { ...plugin, build }
}

async function time(scheme: Scheme, solver: SolverPlugin) {
  const [steps, dt] = [12, vortex.dt / 10]
  const solves: Solve[] = []
  const { summary } = await Simulation.runPromise(
    Simulation.make({
      flow: dropsInVortex(),
      scheme: scheme.pipe(Scheme.poisson(watched(solver, solves))),
      dt,
      until: steps * dt,
    }),
  )
  const ofSteps = solves.slice(1 - steps)
  const [solve, cycles] = (["seconds", "cycles"] as const).map((key) => median(ofSteps.map((it) => it[key])))
  return { step: summary.secondsPerStep, solve, cycles, divergence: summary.maxDivergence }
}

/** Tells whether the transform is 10 times as fast as multigrid, and the step no slower than that of CaNS. */
export async function benchTwoFluids(): Promise<boolean> {
  const program = findCans()
  const fast = await time(Schemes.fastpStar(Mac.grid()), Poisson.fft())
  const cans = program ? (await runCans(program, vortex)).secondsPerStep : undefined
  const unsplit = await time(Schemes.twoFluidUnsplit(Mac.grid()), Poisson.geometricMultigrid({ tolerance: 1e-10 }))

  function print(name: string, own: number, other: number): void {
    printRow(name, own.toPrecision(3), other.toPrecision(3), (other / own).toFixed(1))
  }

  printRow("Two fluids on 128³, seconds", "FastP*", "Other", "Ratio")
  print("Pressure solve, against multigrid", fast.solve, unsplit.solve)
  print("Step, against the unsplit one", fast.step, unsplit.step)
  if (cans) print("Step, against CaNS with one fluid", fast.step, cans)
  printRow("Largest divergence", fast.divergence.toExponential(1), unsplit.divergence.toExponential(1))
  const perCell = (1e9 * unsplit.solve) / (unsplit.cycles * vortex.cells ** 3)
  console.log(`Multigrid takes ${unsplit.cycles} cycles to 1e-10, each of ${perCell.toFixed(1)} ns per cell.`)
  return unsplit.solve >= 10 * fast.solve && fast.step <= (cans ?? Infinity)
}
