// The gauge method and its Uzawa form (Pyo and Shen 2005, Algorithms 3 and 4). Both reuse the ordinary Poisson
// stage: the potential whose gradient is added to the predicted field is −τφ, where φ is that stage's increment.

import { isOpen, Plugin, type Flow, type History, type StageContext, type Vector } from "@leray/core"
import { Ports } from "./ports.ts"
import { makeAddSolved, packageName, rotationalViscosity } from "./shared/operators.ts"
import { infSup } from "./update.ts"
import { provideWallShift } from "./wall-slip.ts"

const paper = "Pyo and Shen 2005, Discrete Contin. Dyn. Syst. B 5, 817–840"

function refusesOpenSides(flow: Flow): string | undefined {
  if (!Object.values(flow.boundaries).some(isOpen)) return undefined
  return "A gauge variable has no condition for an outflow or a given pressure. Use pressure-correction-rotational."
}

/** The history of a gauge variable, which starts at zero, and a function that adds −d/dt of it to a field. */
function gaugeHistory(context: StageContext, name: string): [History, (field: Vector) => void] {
  const { clock, space, state, vectors } = context
  const history = state.history(name, space.pressure, Math.max(2, clock.formula.levels))
  history.restart(0)
  const rate = state.scratch("gauge rate", space.pressure)
  function subtractRate(field: Vector): void {
    history.combine(clock.weights.derivative, rate())
    vectors.add(field, -1, rate())
  }
  return [history, subtractRate]
}

/** Gives the gauge method's auxiliary field a the wall values that make u = a + ∇χ meet its tangential data. */
export function gaugeWallValues() {
  return Plugin.stage({
    id: "Stage.gaugeWallValues",
    package: packageName,
    summary: "Sets the predictor's wall values from the extrapolated gauge variable χ.",
    equations: ["ũ = g − ∇(2χⁿ − χⁿ⁻¹) along the sides where u = g is given"],
    source: `${paper}, (5.6)`,
    requires: {
      "wall-shift":
        "The wall condition of the gauge method is not variational, so it needs a space such as Mac.grid(). On finite elements use Schemes.gaugeUzawa.",
      gauge: "Stage.gaugeWallValues() needs a gauge variable. End the step with Stage.updateGauge().",
    },
    build(context) {
      const [gauge] = gaugeHistory(context, "gauge")
      const setShift = provideWallShift(context)
      const estimate = context.state.scratch("gauge estimate", context.space.pressure)
      return () => {
        gauge.estimate(context.clock.end, 2, estimate())
        setShift(estimate(), -1)
      }
    },
  })
}

/** Keeps the gauge variable χ, and computes from it the pressure, which is only output. */
export function updateGauge() {
  return Plugin.stage({
    id: "Stage.updateGauge",
    package: packageName,
    summary: "Keeps the gauge variable χ and computes the pressure from it.",
    equations: ["χⁿ⁺¹ = −τφ", "pⁿ⁺¹ = −∂χ/∂t + νΔχⁿ⁺¹"],
    source: `${paper}, (5.7) and (5.8)`,
    provides: ["pressure", "gauge"],
    after: {
      increment: "Stage.updateGauge() comes before any pressure solve. Put Stage.solvePressureIncrement() before it.",
    },
    refuses: refusesOpenSides,
    build(context) {
      const { clock, momentum, ports, space, state, vectors } = context
      const increment = ports.find(Ports.increment)!
      const pressure = state.history("pressure", space.pressure, 1)
      const [gauge, subtractRate] = gaugeHistory(context, "gauge")
      const addSolved = makeAddSolved(context, space.pressure)
      return () => {
        const tau = 1 / clock.weights.derivative[0]
        vectors.scale(gauge.next, -tau, increment.field.next)
        gauge.publish(clock.end)
        subtractRate(pressure.next.fill(0))
        // Δχ = −∇·ũ, which is τ times the source.
        addSolved(increment.source(), momentum.implicitDiffusivity() * tau, pressure.next)
        space.pressure.constrain(pressure.next, clock.time)
        pressure.publish(clock.time)
      }
    },
  })
}

/** The pressure update of the gauge–Uzawa method, through the accumulated potential r. */
export function updateGaugeUzawa() {
  return Plugin.stage({
    id: "Stage.updateGaugeUzawa",
    package: packageName,
    summary: "Accumulates the potential r and its Laplacian s, and updates the pressure from them.",
    equations: ["rⁿ⁺¹ = rⁿ − τφ,  sⁿ⁺¹ = sⁿ − ∇·ũ", "pⁿ⁺¹ = pⁿ − ∂r/∂t + ν sⁿ⁺¹"],
    source: `${paper}, (5.11)`,
    provides: ["pressure", "pressure-update"],
    safeWith: infSup,
    after: {
      increment:
        "Stage.updateGaugeUzawa() comes before any pressure solve. Put Stage.solvePressureIncrement() before it.",
    },
    refuses: refusesOpenSides,
    build(context) {
      const { clock, ports, space, state, vectors } = context
      const increment = ports.find(Ports.increment)!
      const pressure = state.history("pressure", space.pressure, 1)
      const [potential, subtractRate] = gaugeHistory(context, "gauge increment")
      const laplacian = state.history("gauge increment's Laplacian", space.pressure, 1)
      laplacian.restart(0)
      const addSolved = makeAddSolved(context, space.pressure)
      return () => {
        const tau = 1 / clock.weights.derivative[0]
        vectors.blend(potential.next, 1, potential.past(1), -tau, increment.field.next)
        potential.publish(clock.end)
        laplacian.next.set(laplacian.past(1))
        addSolved(increment.source(), tau, laplacian.next)
        laplacian.publish(clock.end)
        vectors.blend(pressure.next, 1, pressure.past(1), rotationalViscosity(context), laplacian.next)
        subtractRate(pressure.next)
        space.pressure.constrain(pressure.next, clock.time)
        pressure.publish(clock.time)
      }
    },
  })
}
