import type { Clock, TimeFormula } from "@leray/core"
import { misfit } from "./saved.ts"

/** Where a clock stands between two steps. */
export interface SavedClock {
  readonly steps: number
  readonly tick: number
  readonly time: number
  /** The index of the last substep in its step. */
  readonly substep: number
  /** The sizes of the last substeps, the newest first. */
  readonly sizes: readonly number[]
}

/** A clock, with what only the planner may do to it. */
export interface OwnedClock extends Clock {
  /** Takes one step of this size, which ends at `end`, and calls `substep` at each of its substeps. */
  advance(size: number, end: number, substep: () => void): void
  save(): SavedClock
  restore(saved: SavedClock): void
}

const whole = [1]

/** A clock at t = 0. `expectedStep` stands for the step's size until the first one is taken. */
export function makeClock(formula: TimeFormula, expectedStep: number): OwnedClock {
  const reach = Math.max(formula.levels, formula.extrapolationLevels)
  // Weights come from the sizes, not from differences of times: a constant step then gives the very same weights,
  // and solvers keep their factors.
  const sizes: number[] = []
  let lastIndex = 0

  const clock = {
    formula,
    steps: 0,
    tick: 0,
    start: 0,
    end: 0,
    time: 0,
    size: expectedStep,
    last: true,
    weights: formula.weights([expectedStep], 0),
    advance(size: number, wantedEnd: number, substep: () => void) {
      const end = formula.steady ? 0 : wantedEnd
      const fractions = formula.substeps?.(clock.steps) ?? whole
      for (let index = 0; index < fractions.length; index++) {
        clock.tick++
        lastIndex = index
        clock.size = fractions[index] * size
        clock.last = index === fractions.length - 1
        clock.end = clock.last ? end : clock.start + clock.size
        sizes.unshift(clock.size)
        sizes.length = Math.min(sizes.length, reach)
        clock.weights = formula.weights(sizes, index)
        const { position } = clock.weights
        clock.time = position === 1 ? clock.end : clock.start + position * clock.size
        substep()
        clock.start = clock.end
      }
      clock.time = end
      clock.steps++
    },
    save: () => ({ steps: clock.steps, tick: clock.tick, time: clock.end, substep: lastIndex, sizes: [...sizes] }),
    restore({ steps, tick, time, substep, sizes: saved }: SavedClock) {
      const count = (formula.substeps?.(steps - 1) ?? whole).length
      if (substep !== count - 1 || (reach > 0 && saved.length === 0)) misfit("clock", "stands within a step")
      sizes.splice(0, sizes.length, ...saved.slice(0, reach))
      lastIndex = substep
      Object.assign(clock, { steps, tick, time, start: time, end: time, size: sizes[0] ?? 0 })
      clock.weights = formula.weights(sizes, substep)
    },
  }
  return clock
}
