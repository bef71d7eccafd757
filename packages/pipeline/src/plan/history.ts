import { lagrangeWeights, lazy, type History, type Layout, type MemoryContext, type Vector } from "@leray/core"

/** A history, with what only the planner may do to it. */
export interface OwnedHistory extends History {
  /** Keeps at least this many past levels from now on. */
  deepen(depth: number): void
  /** Ends the substep: a published level becomes the newest past one. */
  commit(): void
}

interface Level {
  readonly vector: () => Vector
  time: number
}

/** A history of depth 0. */
export function makeHistory({ arena, vectors }: MemoryContext, name: string, layout: Layout): OwnedHistory {
  const newLevel = (): Level => ({ vector: lazy(() => arena.vector(layout.size)), time: NaN })
  const levels = [newLevel()]

  function combine(weights: readonly number[], out: Vector): void {
    const used = [...weights.keys()].filter((level) => weights[level] !== 0)
    const factors = used.map((level) => weights[level])
    const terms = used.map((level) => levels[level].vector())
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
      return levels[0].vector()
    },
    past: (level: number) => levels[level].vector(),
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
      while (levels.length <= depth) levels.push(newLevel())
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
  }
  return history
}
