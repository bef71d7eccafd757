// The time formula applied to M du/dt + A u + E(u) = f. With the weights a (derivative) and b (implicit):
//
//     (a₀ M + b₀ A) uⁿ⁺¹ = f − Σ c_j E(u_j) − M Σ a_j u_j − A Σ b_j u_j,    j ≥ 1.

import { carriedPast, drivePort, levelWeights, obstaclePort } from "@leray/core"
import type { Balance, DiscreteBalance, History, ImplicitSystem, Term, TermContext, Vector } from "@leray/core"
import type { HoldingForce, Port } from "@leray/core"
import { addTerms, makeExplicitPart, type Equation } from "./explicit.ts"
import { fuseAdvance } from "./fusion.ts"
import { systemIn } from "./subspace.ts"

const pastOnly = (weights: readonly number[]): number[] => weights.with(0, 0)
const isOfEquation = (term: Term): boolean => term.rule?.kind !== "step"

/** Plans a balance. With `mayFuse`, the first stage that advances the reported field may get a fused kernel. */
export function makeBalance(context: TermContext, equation: Equation, mayFuse: boolean): Balance {
  const { clock, state, vectors } = context
  const { terms, carrier, others = [] } = equation
  const { layout } = equation.field
  const { levels, extrapolationLevels } = clock.formula
  const implicit = terms.filter((term) => term.treatment === "implicit" && term.rule?.kind !== "characteristics")
  const carried = [...implicit, ...others].filter((term) => term.carry)
  const onPressure = others.filter((term) => term.form.row === layout)
  const pressure = onPressure.length > 0 ? state.history("pressure", context.space.pressure, 1) : undefined
  const explicit = makeExplicitPart(context, equation)
  const derivatives = carried.flatMap(({ derivative, weight }) => (derivative ? [{ form: derivative, weight }] : []))
  const linear: readonly Pick<Term, "form" | "weight" | "rule">[] = [...implicit, ...derivatives]
  const forms = [layout.mass, ...linear.map((term) => term.form)]
  const linearization = state.scratch("carrier", carrier.layout)
  const newCarrier = state.scratch("new level's carrier", carrier.layout)
  const past = state.scratch("past", layout)
  const right = state.scratch("right side", layout)
  if (carried.length > 0) state.history(carrier.name, carrier.layout, extrapolationLevels)
  const holding: Port<HoldingForce>[] = layout === context.space.velocity ? [drivePort, obstaclePort] : []
  let fusionIsFree = mayFuse
  let newtonShare = 1

  const weightOf = (k: number): number => linear[k].weight * (k < implicit.length ? 1 : newtonShare)
  const levelsOf = (k: number): readonly number[] => levelWeights(linear[k], clock.weights)
  const weights = (): number[] => [clock.weights.derivative[0], ...linear.map((_, k) => levelsOf(k)[0] * weightOf(k))]
  const ofEquation = terms.filter(isOfEquation)
  const ofPressure = onPressure.filter(isOfEquation)

  /** load −= a term at the past levels, each carried by itself. It leaves the term carried by the new level. */
  function subtractSelfCarried(term: Term, history: History, load: Vector): void {
    clock.weights.implicit.forEach((share, level) => {
      if (level === 0 || share === 0) return
      addTerms(
        [term],
        { field: history.past(level), carrier: carrier.past(level), time: history.timeOf(level) },
        -share,
        load,
      )
    })
    carrier.estimate(clock.end, extrapolationLevels, newCarrier())
    term.carry?.(newCarrier(), clock.end)
  }

  /** load −= the implicit terms at the past levels. Terms with the same weights share one combination. */
  function subtractPast(history: History, load: Vector): void {
    let combined: readonly number[] | undefined
    linear.forEach((term, k) => {
      const shares = levelsOf(k)
      if (term.rule?.kind === "self-carried") return subtractSelfCarried(implicit[k], history, load)
      if (pastOnly(shares).every((weight) => weight === 0)) return
      if (shares !== combined) history.combine(pastOnly(shares), past())
      combined = shares
      term.form.add(past(), -weightOf(k), load)
    })
  }

  /** Carries the implicit terms with the velocity at the formula's time: extrapolated, or from the last iterate. */
  function linearize(): void {
    if (carried.length === 0) return
    carrier.combine(carrier.published ? clock.weights.implicit : clock.weights.extrapolation, linearization())
    for (const term of carried)
      term.carry!(term.rule?.kind === "lagged" ? carrier.past(1) : linearization(), clock.time)
    for (const { form } of derivatives) form.carry(linearization())
  }

  /** Without implicit terms the system is M alone; dividing the load then saves a new factor for each step size. */
  function solver(method: "solve" | "solveHomogeneous"): DiscreteBalance["solve"] {
    const slot = implicit.length > 0 ? "momentum" : "mass"
    const subspace = layout === context.space.velocity ? context.space.predictor : undefined
    const system = subspace ? systemIn(subspace, context, slot, forms) : context.system(slot, layout, forms)
    return (load, field) => {
      if (implicit.length > 0) return system[method](weights(), load, field)
      vectors.scale(past(), 1 / clock.weights.derivative[0], load)
      system[method]([1], past(), field)
    }
  }

  function implicitSystem(history: History): ImplicitSystem {
    state.history(history.name, layout, levels)
    const carriedLevels = carriedPast(terms, history)

    function load(load: Vector, newton = 1): void {
      newtonShare = newton
      // A field of the scheme's own starts from the reported one.
      if (history.count === 0) {
        history.next.set(equation.field.past(1))
        history.restart(clock.start)
      }
      explicit.setLoad(load)
      if (carriedLevels) context.space.toolkit.quadratureValues!().addLoad(carriedLevels(), -1, load)
      else {
        history.combine(pastOnly(clock.weights.derivative), past())
        layout.mass.add(past(), -1, load)
      }
      linearize()
      if (newton !== 0) for (const { form, weight } of derivatives) form.add(linearization(), newton * weight, load)
      subtractPast(history, load)
      for (const term of implicit) term.known?.(term.weight, load)
    }

    return { forms, weights, load }
  }

  function on(history: History): DiscreteBalance {
    const system = implicitSystem(history)
    const solve = solver("solve")

    /** Without a pressure to solve for, the terms that act on it take the newest one. */
    function load(load: Vector): void {
      system.load(load)
      const newest = pressure?.published ? pressure.next : pressure?.past(1)
      for (const { form, weight } of onPressure) form.add(newest!, -weight, load)
    }

    const advance: DiscreteBalance["advance"] = (source, shift) => {
      load(right())
      source?.(1, right())
      history.estimate(clock.end, Math.max(levels, extrapolationLevels), history.next)
      layout.constrain(history.next, clock.end, shift)
      solve(right(), history.next)
      history.publish(clock.end)
    }

    const fused = fusionIsFree && history === equation.field ? fuseAdvance(context, equation, explicit) : undefined
    if (fused) fusionIsFree = false
    return { advance: fused ?? advance, load, solve, solveHomogeneous: solver("solveHomogeneous") }
  }

  return {
    terms,
    on,
    implicitSystem,
    rate(field, time, load) {
      load.fill(0)
      explicit.addForce(time, 1, load)
      for (const port of holding) state.shared(port)?.add(1, load)
      addTerms(ofEquation, { field, carrier: carrier === equation.field ? field : carrier.past(1), time }, -1, load)
      for (const { form, weight } of ofPressure) form.add(pressure!.past(1), -weight, load)
    },
    explicitLoad: explicit.setLoad,
    implicitDiffusivity: () =>
      clock.weights.implicit[0] * implicit.reduce((total, term) => total + (term.diffusivity ?? 0), 0),
  }
}
