// The largest step that is stable and accurate.

import type { Speeds, StabilityRegion, Term } from "@leray/core"
import { isLagged } from "../plan/explicit.ts"
import type { Plan } from "../plan/plan.ts"

/** The share of a stability limit that is used. */
const safety = 0.9
/** The largest Courant number, on the distance between nodes, that is taken for accuracy's sake. */
const accurateCourant = 2
/** A term that is taken at level n makes a forward Euler step. */
const forwardEuler: StabilityRegion = { decay: 2, oscillation: 1, growth: { constant: 0.5, power: 2 } }

/**
 * Gives the largest step to take in a flow of these speeds, in a run of this duration: one that is `"accurate"`, and
 * stable with a margin, or one that is only just `"stable"`.
 */
export function makeStepLimit(
  plan: Plan,
  duration: number,
  aim: "accurate" | "stable" = "accurate",
): (speeds: Speeds) => number {
  const { clock, momentum, problem, space } = plan
  const regionOf = (term: Term): StabilityRegion => (isLagged(term, plan) ? forwardEuler : clock.formula.stability)
  const isTransport = problem.equations === "transport"
  const balances = [...(isTransport ? [] : [momentum]), ...plan.scalars.map(({ balance }) => balance)]
  const explicit = balances.map(({ terms }) => terms.filter((term) => term.treatment !== "implicit"))
  // Each equation has its own limit, so a region that several share counts once.
  const convective = [...new Set(explicit.flatMap((terms) => terms.filter((term) => term.carry).map(regionOf)))]
  // A stage that carries scalars without terms does not tell how; extrapolation is the stricter case.
  const hasNoTerms = isTransport && balances.every(({ terms }) => terms.length === 0)
  if (hasNoTerms) convective.push(clock.formula.stability)
  const viscosity = Math.min(problem.viscosity, problem.flow.fluids?.inner.viscosity ?? Infinity)
  const diffusivities = [...(isTransport ? [] : [viscosity]), ...problem.scalars.map((scalar) => scalar.diffusivity)]
  const waves = explicit.flatMap((terms, k) => {
    const regions = hasNoTerms ? convective : terms.filter((term) => term.carry && !term.upwind).map(regionOf)
    return regions.map((region) => ({ region, diffusivity: diffusivities[k] }))
  })
  const decayOf = (term: Term): number =>
    term.diffusivity ? (term.diffusivity * space.scales.diffusion) / regionOf(term).decay : 0
  const decayRate = (): number => Math.max(...explicit.map((terms) => terms.reduce((sum, it) => sum + decayOf(it), 0)))

  /**
   * A formula that amplifies oscillations by 1 + c (ω δt)^q per step is stable if viscosity damps them faster.
   * A wave of frequency ω = |u| k decays at the rate ν k²; one e-fold over the whole run is allowed on top. For
   * forward Euler this is the known δt ≤ 2ν/|u|² (Hindmarsh, Gresho and Griffiths 1984).
   */
  function growthLimit(
    { region: { growth }, diffusivity }: (typeof waves)[number],
    frequency: number,
    speed: number,
  ): number {
    if (!growth || frequency === 0) return Infinity
    const damping = (diffusivity * (frequency / speed) ** 2) / problem.domain.dimension + 1 / duration
    return (damping / (growth.constant * frequency)) ** (1 / (growth.power - 1)) / frequency
  }

  return ({ speed, courant }) => {
    const frequency = space.scales.convection * courant
    // The line between the two limits lies inside the region of each built-in formula.
    const rate = convective.reduce((sum, region) => sum + frequency / region.oscillation, decayRate())
    const growthLimits = waves.map((wave) => growthLimit(wave, frequency, speed))
    return Math.min(
      aim === "stable" ? 1 / rate : Math.min(safety / rate, accurateCourant / courant),
      ...growthLimits,
      ...plan.stepLimits.map((limit) => limit({ speed, courant }, aim)),
    )
  }
}
