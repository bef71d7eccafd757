// A scalar auxiliary variable on the explicit pressure (Pacheco, "Consistent splitting SAV schemes for finite element
// approximations of incompressible flows", §3.3). With the extrapolated pressure p*,
//
//     ∂u/∂t + A u + ψ ∇p* = f,    dψ/dt = −α (p*, ∇·u),
//
// so the work of p* cancels in ‖u‖² + ψ²/α. The velocity is linear in ψ: u = u¹ + (ψⁿ⁺¹ − ψⁿ) u², where u¹ is the
// solution for ψⁿ and u² the response to p* alone. The paper takes u¹ for ψ = 0, which has no good first guess.

import { Input, Plugin, SolverError, type Action, type Source, type StageContext, type Vector } from "@leray/core"
import { Ports } from "./ports.ts"
import { makeDataSpeed } from "./shared/data-speed.ts"
import { packageName } from "./shared/operators.ts"
import { defaultStart } from "./start.ts"

/** The options of `Stage.predictWithAuxiliary`. */
export interface AuxiliaryOptions {
  /** How strongly ψ responds, in units of 1 / (speed² length^dimension). With 0, ψ stays 1. The default is 0.1. */
  readonly alpha?: number | undefined
  /** The unit of speed. The default is the largest speed that the flow's data has stood for so far. */
  readonly speed?: number | undefined
  /** The unit of length. The default is the domain's largest extent. */
  readonly length?: number | undefined
  /** A run stops when ψ falls below this. With 0 it goes on, bounded but wrong. The default is 0.1. */
  readonly collapse?: number | undefined
}

const fields = {
  alpha: Input.optional(Input.nonNegative),
  speed: Input.optional(Input.positive),
  length: Input.optional(Input.positive),
  collapse: Input.optional(
    Input.rule("a number from 0 up to 1", (value) => typeof value === "number" && value >= 0 && value < 1),
  ),
}

/** Gives α in the flow's units, at a time. It is kept as the state "alpha", and is 0 while no data moves the fluid. */
function makeAlpha({ problem, state }: StageContext, options: AuxiliaryOptions): (time: number) => number {
  const { alpha = 0.1, speed, length = problem.length } = options
  const speedAt = speed === undefined ? makeDataSpeed(problem) : () => speed
  const kept = state.values("alpha", 1)

  function alphaAt(time: number): number {
    const wanted = alpha / (speedAt(time) ** 2 * length ** problem.domain.dimension)
    if (Number.isFinite(wanted) && (kept[0] === 0 || wanted < kept[0])) kept[0] = wanted
    return kept[0]
  }

  alphaAt(0)
  return alphaAt
}

function collapsed(psi: number, time: number): never {
  const cause = `The auxiliary variable ψ has collapsed from 1 to ${psi.toPrecision(3)} at t = ${Number(time.toPrecision(6))}`
  const remedy = "Raise the grad-div weight gamma, or take a smaller dt or a finer mesh."
  const message = `${cause}: the velocity is bounded, but far from solenoidal, and the pressure is wrong. ${remedy}`
  throw new SolverError({ message, residuals: [] })
}

function build(context: StageContext, options: AuxiliaryOptions): Action {
  const { clock, momentum, ports, space, state, vectors } = context
  const { collapse = 0.1 } = options
  const { levels, order } = clock.formula
  const field = state.history("velocity", space.velocity, 1)
  const pressure = state.history("pressure", space.pressure, order)
  const equation = momentum.on(field)
  // The newest level comes first.
  const psi = state.values("psi", levels + 1).fill(1)
  const alphaAt = makeAlpha(context, options)
  const known = state.scratch("predictor's", space.pressure)
  const scaled = state.scratch("scaled", space.pressure)
  const divergence = state.scratch("load", space.pressure)
  const response = state.scratch("response", space.velocity)
  const gradient: Source = (scale, load) => space.gradient.add(scaled(), -scale, load)
  ports.provide(Ports.prediction, { field, pressure: known })
  ports.provide(Ports.pressureFactor, () => psi[0])

  /** (p*, ∇·u). A given pressure is data, so neither this nor ψ takes it in. */
  function work(velocity: Vector): number {
    space.divergence.set(velocity, 1, divergence())
    return space.pressure.pair(divergence(), known())
  }

  /** Solves for u², and gives ψⁿ⁺¹ − ψⁿ. The work of p* on u² is A(u², u²), so the denominator is positive. */
  function change(alpha: number): number {
    const { derivative } = clock.weights
    scaled().set(known())
    space.pressure.constrainToZero(scaled())
    space.gradient.set(scaled(), -1, response())
    equation.solveHomogeneous(response(), response())
    const past = derivative.reduce((sum, weight, j) => (j < 2 ? sum : sum + weight * (psi[j] - psi[1])), 0)
    return -(past + alpha * work(field.next)) / (derivative[0] + alpha * work(response()))
  }

  /** How far dψ/dt = −α (p*, ∇·u) is from holding, relative to the leading term of the derivative. */
  function residual(): number {
    const { derivative } = clock.weights
    const rate = derivative.reduce((sum, weight, j) => sum + weight * psi[j], 0)
    return Math.abs((rate + alphaAt(clock.end) * work(field.next)) / (derivative[0] * psi[0]))
  }

  function advance(): void {
    // In a loop, only the first pass begins a new level.
    if (!field.published) psi.copyWithin(1, 0)
    pressure.estimate(clock.time, order, known())
    vectors.scale(scaled(), psi[1], known())
    space.pressure.constrain(scaled(), clock.time)
    equation.advance(gradient)
    const alpha = alphaAt(clock.end)
    if (alpha === 0) return
    const step = change(alpha)
    vectors.add(field.next, step, response())
    psi[0] = psi[1] + step
    if (collapse > 0 && psi[0] < collapse) collapsed(psi[0], clock.end)
  }

  return Object.assign(advance, { identities: [{ equation: "dψ/dt + α (p*, D u) = 0", residual }] })
}

/**
 * Advances the momentum equation with the extrapolated pressure times a number ψ, which is 1 in the exact solution and
 * takes up the work of that pressure. One matrix is solved for two right sides. `Monitor.state("psi")` reads ψ.
 */
export function predictWithAuxiliary(options: AuxiliaryOptions = {}) {
  Input.checkOptions("Stage.predictWithAuxiliary", fields, options)
  return Plugin.stage({
    id: "Stage.predictWithAuxiliary",
    options,
    package: packageName,
    summary: "Advances the momentum equation together with a number ψ that multiplies the extrapolated pressure p*.",
    equations: ["∂u/∂t + N − νΔu + ψ∇p* = f", "dψ/dt = −α (p*, ∇·u)"],
    source:
      "Pacheco, Consistent splitting SAV schemes for finite element approximations of incompressible flows, (23), (24)",
    provides: ["prediction"],
    requires: {
      "scaled-pressure":
        "Stage.predictWithAuxiliary() needs a stage that solves for ψp. Add Stage.solveConsistentPressure() after it.",
    },
    defaults: defaultStart(),
    build: (context) => build(context, options),
  })
}
