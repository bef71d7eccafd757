// The solutions that the checks share. Each has speeds near 1 and convection that is no gradient.

import type { Flow } from "@leray/core"
import { flowOf, type Conditions, type Sides, type Solution, type Wave } from "./waves.ts"

const turn = 2 * Math.PI

function wave(k: Wave["k"], phase: number, size: number, lead: number): Wave {
  return { k, phase, mean: 0.4 * size, swing: size, lead }
}

/** It has a slope along and across every wall. */
const wallPressure = [wave([2, 1], 0.3, 0.5, 0.4), wave([-1, 2.5], 1, 0.3, -0.7)]

const solutions: Record<Sides, Solution> = {
  // Fluid slides along and passes through every side. The first two waves mirror each other and the third repeats in
  // x, so the net flux is zero under any quadrature.
  moving: {
    stream: [wave([3, -1], 0.4, 0.12, 0.3), wave([-1, 3], 0.4, 0.12, 0.3), wave([turn, 1.5], 1, 0.02, -0.8)],
    pressure: wallPressure,
  },
  // A multiple of sin²πx sin²πy, less a constant.
  fixed: {
    stream: [
      wave([turn, 0], turn / 4, -0.06, 0.3),
      wave([0, turn], turn / 4, -0.06, 0.3),
      wave([turn, turn], turn / 4, 0.03, 0.3),
      wave([turn, -turn], turn / 4, 0.03, 0.3),
    ],
    pressure: wallPressure,
  },
  periodic: {
    stream: [wave([turn, 0], 0.4, 0.05, 0.3), wave([0, turn], 1.3, 0.06, 1), wave([turn, turn], 1, 0.02, -0.8)],
    pressure: [wave([turn, -turn], 0.3, 0.2, 0.4), wave([0, turn], 1, 0.2, -0.7)],
  },
}

/** What `swingingFlow` takes. With `level`, the pressure is zero. */
export type Swing = Omit<Conditions, "viscosity" | "frequency"> & Partial<Conditions> & { readonly level?: boolean }

/** A flow with a known solution, whose velocity, pressure and wall data all swing in time. */
export function swingingFlow(swing: Swing): Flow {
  const { stream, pressure } = solutions[swing.sides]
  return flowOf({ stream, pressure: swing.level ? [] : pressure }, { viscosity: 0.05, frequency: 4, ...swing })
}
