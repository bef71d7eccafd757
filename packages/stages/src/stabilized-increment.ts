// The pressure equation of the stabilized incremental projection (Minev 2001, (26)). It is that of the incremental
// scheme plus σ̂ times that of the pressure-first one:
//
//     (1 + σ̂)(∇φ, ∇q) = −τ₀ (∇·ũ, q) + σ̂ [R(q) − (∇p*, ∇q)].

import { CompositionError, Input, isOpen, Plugin } from "@leray/core"
import type { Action, Port, StageContext } from "@leray/core"
import { Ports } from "./ports.ts"
import { loadsCancel } from "./shared/identity.ts"
import { makeInviscidResidual, residualNeeds } from "./shared/inviscid-residual.ts"
import { packageName } from "./shared/operators.ts"

/** The options of `Stage.solveStabilizedIncrement`. Give one of them at most. */
export interface StabilizedIncrementOptions {
  /**
   * The time T in σ̂ = δt/T. The default is L/U, with the domain's largest extent L and the largest velocity component
   * U at the start. U is measured again whenever the flow has become twice as fast.
   */
  readonly timeScale?: number | undefined
  /** A fixed σ̂. The scheme is then of first order at best, and 0 turns the stabilization off. */
  readonly sigma?: number | undefined
}

/** The σ̂ of the current substep. It comes with the capability `"stabilized-increment"`. */
export const sigmaPort: Port<() => number> = { name: "sigma" }

/** The default changes seldom, because each change makes the combined correction factor again. */
function makeSigma(context: StageContext, { sigma, timeScale }: StabilizedIncrementOptions): () => number {
  const { clock, problem, space, state } = context
  if (sigma !== undefined) return () => sigma
  if (timeScale !== undefined) return () => clock.size / timeScale
  const velocity = state.history("velocity", space.velocity, 1)
  const reference = state.values("reference speed", 1)
  return () => {
    const { speed } = space.speeds(velocity.past(1))
    if (speed > 2 * reference[0]) reference[0] = speed
    return (clock.size * reference[0]) / problem.length
  }
}

function build(context: StageContext, options: StabilizedIncrementOptions): Action {
  const { clock, ports, problem, space, state, vectors } = context
  if (context.continuity.length > 0) {
    const message = "Stage.solveStabilizedIncrement() stabilizes the pressure by itself. Leave the stabilizer out."
    throw new CompositionError({ message })
  }
  const layout = space.pressure
  const { field, pressure: known } = ports.find(Ports.prediction)!
  // On an outflow side the Poisson operator has a term more than (∇φ, ∇q).
  const poisson = space.toolkit.diffusion(layout)
  const hasOpenSide = Object.values(problem.conditions).some(isOpen)
  const laplacian = hasOpenSide
    ? space.toolkit.weakForms!.form(layout, layout, [{ test: "gradient", trial: "gradient" }])
    : poisson
  const system = context.system("poisson", layout, [poisson])
  const setResidual = makeInviscidResidual(context, field)
  const currentSigma = makeSigma(context, options)
  const increment = state.history("increment", layout, 0)
  const source = state.scratch("source", layout)
  const residual = state.scratch("inviscid residual", layout)
  const load = state.scratch("load", layout)
  let sigma = 0
  ports.provide(Ports.increment, { field: increment, source })
  ports.provide(sigmaPort, () => sigma)

  // The equation is divided by 1 + σ̂. So is its source, as a rotational update needs it.
  function solve(): void {
    sigma = currentSigma()
    const share = sigma / (1 + sigma)
    const phi = increment.next
    space.divergence.set(field.next, -clock.weights.derivative[0] / (1 + sigma), source())
    setResidual(field.next, residual())
    if (known) laplacian.add(known(), -1, residual())
    vectors.blend(load(), 1, source(), share, residual())
    if (layout.hasBoundaryData) {
      layout.constrain(phi.fill(0), clock.time)
      if (known) vectors.add(phi, -1, known())
      system.solve([1], load(), phi)
    } else system.solveHomogeneous([1], load(), phi)
    increment.publish(clock.time)
  }

  const identity = loadsCancel(context, "D ũ/τ + K φ + σ̂ (K pⁿ⁺¹ − R) = 0", layout, [
    (out) => space.divergence.add(field.next, clock.weights.derivative[0], out),
    (out) => poisson.add(increment.next, 1 + sigma, out),
    (out) => vectors.add(out, -sigma, residual()),
  ])
  return Object.assign(solve, { identities: [identity] })
}

/**
 * Solves for the pressure increment, with a share of the momentum residual that makes equal-order pairs stable. It
 * adds no unknown and no solve. The stabilization fades if the step is much less than the time to cross a cell.
 */
export function solveStabilizedIncrement(options: StabilizedIncrementOptions = {}) {
  const id = "Stage.solveStabilizedIncrement"
  Input.checkOptions(
    id,
    { timeScale: Input.optional(Input.positive), sigma: Input.optional(Input.nonNegative) },
    options,
  )
  const alone = Input.rule("left out if sigma is given", (it) => it === undefined || options.sigma === undefined)
  Input.check(`${id}: timeScale`, alone, options.timeScale)
  return Plugin.stage({
    id,
    options,
    package: packageName,
    summary: "Solves for the pressure increment φ, stabilized by the inviscid momentum residual.",
    equations: [
      "(1 + σ̂)(∇φ, ∇q) = −(∇·ũ, q)/τ + σ̂ [R(q) − (∇p*, ∇q)]",
      "R(q) = (f − H, ∇q) − ∮ (ũ·n) q/τ,  with the carried past levels H",
    ],
    source: "Minev 2001, Int. J. Numer. Meth. Fluids, (26)",
    provides: ["increment", "stabilized-increment", ...(options.sigma === 0 ? [] : (["stable-pressure"] as const))],
    requires: {
      ...residualNeeds,
      correction:
        "Stage.solveStabilizedIncrement() needs corrected past levels. Add Stage.correctNormalVelocity() or Stage.correctCombined().",
    },
    after: {
      prediction:
        "Stage.solveStabilizedIncrement() has no velocity to work on yet. Put Stage.predictVelocity() before it.",
    },
    build: (context) => build(context, options),
  })
}
