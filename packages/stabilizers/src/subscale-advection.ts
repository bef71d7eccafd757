// The subscales as a part of the carrying velocity, w = u + ũ (Codina 2002, Box 1).

import type { Term, TermContext, Vector } from "@leray/core"
import { valuesOf, type Subscale } from "./tracking.ts"
import type { Weighted } from "./weights.ts"

/**
 * Gives the term (ũ·∇u, v), which convection lacks. Its `carry` also adds ũ to the carrier of `weighted`, so every
 * term on those forms must use it. Within a loop, ũ is that of the last pass.
 */
export function subscaleConvection(context: TermContext, weighted: Weighted, subscales: readonly Subscale[]): Term {
  const { arena, clock, problem, space, state } = context
  const layout = space.velocity
  const history = state.history("velocity", layout, 1)
  const forms = space.toolkit.weakForms!.atPoints("none")
  const points = [valuesOf(weighted), valuesOf({ forms })]
  const drift = arena.vector(points[0].count * problem.domain.dimension)
  const [last, rest] = [arena.vector(layout.size), arena.vector(layout.size)]
  const ones = { values: arena.vector(forms.speeds.length).fill(1), revision: 0 }
  const transport = { layout, take: "transport", diffusivity: 0 } as const
  let carriedAt = NaN

  function carry(velocity: Vector, time: number): void {
    // Between steps the clock stands still, but the subscales have moved on.
    const moment = clock.tick + clock.steps
    if (carriedAt !== moment || velocity.some((it, k) => it !== last[k])) {
      drift.fill(0)
      if (carriedAt !== moment && history.published) weighted.carry(velocity, time)
      for (const subscale of subscales) subscale.addNewest(drift)
      for (const it of points) it.setDrift(drift)
      forms.carry(rest, 0)
      last.set(velocity)
      carriedAt = moment
    }
    weighted.carry(velocity, time)
  }

  return { form: forms.form([[{ layout, take: "value" }, transport]], ones), weight: 1, treatment: "implicit", carry }
}
