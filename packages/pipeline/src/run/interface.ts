// A steady velocity may still carry the interface of two fluids along, so a steady state asks that to settle too.

import { innerFluidPort } from "@leray/core"
import type { Plan } from "../plan/plan.ts"

/** Watches the inner fluid's fraction C. */
export interface InterfaceWatch {
  /** Keeps it as it is before a step. */
  remember(): void
  /** ‖Cⁿ⁺¹ − Cⁿ‖ / ‖Cⁿ⁺¹‖, at most 1; and 0 for a single fluid. It needs `remember`. */
  change(): number
}

/** Prepares to watch the interface of a plan. */
export function watchInterface({ space, state, vectors }: Plan): InterfaceWatch {
  const inner = state.shared(innerFluidPort)
  if (!inner) return { remember() {}, change: () => 0 }
  const before = state.scratch("fraction before the step", space.pressure)
  return {
    remember: () => before().set(inner.fraction()),
    change() {
      const current = inner.fraction()
      vectors.add(before(), -1, current)
      const change = space.pressure.inner(before(), before())
      return change === 0 ? 0 : Math.sqrt(change / Math.max(change, space.pressure.inner(current, current)))
    },
  }
}
