import { lazy, type Identity, type Layout, type StageContext, type Vector } from "@leray/core"
import type { ContinuityCoupling } from "./coupling.ts"
import { addContinuity } from "./operators.ts"

/** The identity that some loads add up to zero, relative to the largest of them. Each function adds one load. */
export function loadsCancel(
  { arena, state, vectors }: StageContext,
  equation: string,
  layout: Layout,
  terms: readonly ((load: Vector) => void)[],
): Identity {
  const load = state.scratch("identity", layout)
  const packed = lazy(() => arena.vector(layout.unknowns.count))

  function size(parts: typeof terms): number {
    load().fill(0)
    for (const part of parts) part(load())
    layout.unknowns.packLoad(load(), packed())
    return vectors.maxAbs(packed())
  }

  function residual(): number {
    const sum = size(terms)
    return sum === 0 ? 0 : sum / Math.max(...terms.map((term) => size([term])))
  }

  return { equation, residual }
}

/** The identity D u = 0, relative to the largest speed over the spacing. */
export function solenoidal({ space }: StageContext, velocity: () => Vector): Identity {
  function residual(): number {
    const divergence = space.maxDivergence(velocity())
    return divergence === 0 ? 0 : (divergence * space.scales.spacing) / space.speeds(velocity()).speed
  }
  return { equation: "D uⁿ⁺¹ = 0", residual }
}

/** The continuity equation itself, for the new velocity and pressure. */
export function continuityHolds(context: StageContext, coupled?: ContinuityCoupling): Identity {
  const { continuity, space, state } = context
  const velocity = state.history("velocity", space.velocity, 1)
  const pressure = state.history("pressure", space.pressure, 1)
  if (continuity.length === 0) return solenoidal(context, () => velocity.next)
  return loadsCancel(context, coupled ? "D uⁿ⁺¹ + B uⁿ⁺¹ + C pⁿ⁺¹ = g" : "D uⁿ⁺¹ + C pⁿ⁺¹ = 0", space.pressure, [
    (out) => space.divergence.add(velocity.next, 1, out),
    (out) => addContinuity(context, pressure.next, 1, out),
    (out) => coupled?.addNew(1, out),
    (out) => coupled && context.vectors.add(out, -1, coupled.known()),
  ])
}
