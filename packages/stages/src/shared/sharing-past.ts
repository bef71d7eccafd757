import type { History, MemoryContext } from "@leray/core"

/** A history whose new level is that of `own`, and whose past levels are those of `other`. */
export function sharingPast({ vectors }: MemoryContext, own: History, other: History): History {
  return {
    name: own.name,
    layout: own.layout,
    get next() {
      return own.next
    },
    get published() {
      return own.published
    },
    get count() {
      return other.count
    },
    past: (level) => other.past(level),
    timeOf: (level) => (level === 0 ? own : other).timeOf(level),
    publish: (time) => own.publish(time),
    restart: (time) => own.restart(time),
    combine(weights, out) {
      other.combine(weights.with(0, 0), out)
      if (weights[0] !== 0) vectors.add(out, weights[0], own.next)
    },
    estimate: (time, levels, out) => (own.published ? own : other).estimate(time, levels, out),
  }
}
