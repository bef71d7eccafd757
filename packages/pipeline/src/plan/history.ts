import { lagrangeWeights, type History, type Layout, type MemoryContext, type Vector } from "@leray/core"
import { loadArray, misfit, savedArray } from "./saved.ts"
import type { Declared } from "./state.ts"

/** A history, with what only the planner may do to it. */
export interface OwnedHistory extends History, Declared {
  /** Keeps at least this many past levels from now on. */
  deepen(depth: number): void
  /** Ends the substep: a published level becomes the newest past one. */
  commit(): void
}

interface Level {
  /** It is allocated when first asked for. */
  vector?: Vector
  time: number
}

/** A history of depth 0. */
export function makeHistory({ arena, vectors }: MemoryContext, name: string, layout: Layout): OwnedHistory {
  const levels: Level[] = [{ time: NaN }]
  const vectorOf = (level: number): Vector => (levels[level].vector ??= arena.vector(layout.size))
  const key = `history/${name}`

  function combine(weights: readonly number[], out: Vector): void {
    const used = [...weights.keys()].filter((level) => weights[level] !== 0)
    const factors = used.map((level) => weights[level])
    const terms = used.map(vectorOf)
    vectors.combine(out, factors, terms)
  }

  /** The Lagrange weights of the newest past levels, for a time. */
  function extrapolation(time: number, count: number): number[] {
    const times = levels.slice(1, count + 1).map((level) => level.time)
    return [0, ...lagrangeWeights(times, time)]
  }

  const history = {
    name,
    layout,
    published: false,
    count: 0,
    get next() {
      return vectorOf(0)
    },
    past: vectorOf,
    timeOf: (level: number) => levels[level].time,
    publish(time: number) {
      levels[0].time = time
      history.published = true
    },
    restart(time: number) {
      history.count = 0
      history.publish(time)
      history.commit()
    },
    combine,
    estimate(time: number, most: number, out: Vector) {
      if (!history.published) combine(extrapolation(time, Math.min(most, history.count)), out)
      else if (out !== history.next) out.set(history.next)
    },
    deepen(depth: number) {
      while (levels.length <= depth) levels.push({ time: NaN })
    },
    commit() {
      if (!history.published) return
      history.published = false
      if (history.count > 0 && levels[0].time === levels[1].time) {
        levels.unshift(...levels.splice(1, 1))
        return
      }
      levels.unshift(levels.pop()!)
      history.count = Math.min(history.count + 1, levels.length - 1)
    },
    // Stale levels are saved too, so a stage that takes one for a first guess resumes exactly.
    save: () => [
      savedArray(key, Float64Array.of(history.count, ...levels.map(({ time }) => time))),
      ...levels.flatMap(({ vector }, level) => (vector ? savedArray(`${key}/${level}`, vector, layout) : [])),
    ],
    restore(take: Parameters<Declared["restore"]>[0]) {
      const saved = take(key)
      if (!saved) return false
      const numbers = new Float64Array(saved.length)
      saved.read(0, numbers)
      const [count, ...times] = numbers
      if (!(Number.isInteger(count) && count >= 0 && count < times.length)) misfit(key, "has no valid count of levels")
      history.count = count
      history.deepen(times.length - 1)
      times.forEach((time, level) => {
        levels[level].time = time
        const array = take(`${key}/${level}`)
        if (array) loadArray(array, vectorOf(level), layout)
        else if (level > 0 && level <= count && levels[level].vector) misfit(`${key}/${level}`, "is missing")
      })
      return true
    },
  }
  return history
}
