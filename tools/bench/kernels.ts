// The kernels of mac-rk3 called by hand: each beside the machine's memory bandwidth, and all beside the composed step.

import type { Plan } from "@leray/pipeline"
import { withResources } from "@leray/pipeline"
import * as Effect from "effect/Effect"
import { Boundary, Domain, Flow, Mac, plan, Schemes } from "leray"
import { printRow, timeInTurns } from "./table.ts"

const gamma = [8 / 15, 5 / 12, 3 / 4]
const zeta = [0, -17 / 60, -5 / 12]

function withCavity<T>(cells: number, use: (planned: Plan) => T): Promise<T> {
  const domain = Domain.box({ size: [1, 1, 1], cells: [cells, cells, cells] })
  const boundaries = { top: Boundary.velocity([1, 0, 0]) }
  const flow = Flow.make({ domain, viscosity: 1e-3, boundaries, otherwise: Boundary.wall() })
  const planning = plan(flow, Schemes.macRk3(Mac.grid()), { expectedStep: 0.5 / cells })
  return Effect.runPromise(planning.pipe(Effect.map(use), Effect.scoped, withResources({ threads: 1 })))
}

/** The same kernels as the plan's, on vectors of their own. */
function byHand({ arena, momentum, space, system, velocity }: Plan) {
  const [first, second, stored] = [0, 1, 2].map(() => arena.vector(space.velocity.size))
  const [source, potential] = [0, 1].map(() => arena.vector(space.pressure.size))
  const update = space.fuse!(momentum.terms)!
  const poisson = system("poisson", space.pressure, [space.toolkit.diffusion(space.pressure)])
  const levels = [first, second]
  const unit = [1]
  first.set(velocity.past(1))

  function step(dt: number): void {
    for (let k = 0; k < 3; k++) {
      const [u, next] = levels
      const size = (gamma[k] + zeta[k]) * dt
      update(u, gamma[k] * dt, zeta[k] * dt, stored, k < 2, next)
      space.velocity.constrain(next, 0)
      space.divergence.set(next, -1 / size, source)
      poisson.solveHomogeneous(unit, source, potential)
      space.gradient.add(potential, -size, next)
      space.velocity.constrain(next, 0)
      levels.reverse()
    }
  }

  return { step, levels, stored, source, potential, update, poisson }
}

/** The composed step against the hand-written one, on 32³ cells. Tells whether both give the same flow. */
export function benchComposition(): Promise<boolean> {
  return withCavity(32, (planned) => {
    const hand = byHand(planned)
    const dt = 0.5 / 32
    const [composed, direct] = timeInTurns(1500, [() => planned.step(dt), () => hand.step(dt)])
    const { inner } = planned.space.velocity
    const [a, b] = [planned.velocity.past(1), hand.levels[0]]
    const gap = Math.abs(inner(a, a) / inner(b, b) - 1)
    printRow("Cavity 32³, ms per step", "Composed", "By hand", "Ratio", "Energy gap")
    const times = [1000 * composed, 1000 * direct, composed / direct].map((value) => value.toFixed(3))
    printRow("", ...times, gap.toExponential(1))
    return gap < 1e-10
  })
}

/** Each kernel on 128³ cells, with the least doubles that it must read and write for each cell. */
export function benchKernels(): Promise<boolean> {
  return withCavity(128, (planned) => {
    const { space, vectors } = planned
    const { step, levels, stored, source, potential, update, poisson } = byHand(planned)
    step(1e-3)
    const [u, next] = levels
    const kernels: [name: string, doubles: number, run: () => unknown][] = [
      ["y ← y + a x (the bandwidth)", 9, () => vectors.add(next, 1e-9, u)],
      ["Right side and update", 12, () => update(u, 1e-3, 1e-3, stored, true, next)],
      ["Divergence", 4, () => space.divergence.set(next, 1, source)],
      ["Poisson solve", 6, () => poisson.solveHomogeneous([1], source, potential)],
      ["Gradient", 7, () => space.gradient.add(potential, 1e-9, next)],
      ["Largest speed", 3, () => space.speeds(next)],
    ]
    const seconds = timeInTurns(
      25,
      kernels.map(([, , run]) => run),
    )
    const rates = kernels.map(([, doubles], k) => (8e-9 * doubles * space.pressure.size) / seconds[k])
    printRow("Kernels on 128³, one thread", "ms", "GB/s", "of bandwidth")
    for (const [k, [name]] of kernels.entries()) {
      printRow(name, (1000 * seconds[k]).toFixed(2), rates[k].toFixed(1), `${Math.round((100 * rates[k]) / rates[0])}%`)
    }
    return true
  })
}
