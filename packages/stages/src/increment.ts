import { Input, Plugin, type Action, type StageContext, type Vector } from "@leray/core"
import { Ports } from "./ports.ts"
import { continuityCoupling } from "./shared/coupling.ts"
import { loadsCancel } from "./shared/identity.ts"
import { addContinuity, carryContinuity, packageName } from "./shared/operators.ts"
import { poissonForms, type PoissonOperator } from "./shared/poisson-operator.ts"

/** The options of `Stage.solvePressureIncrement`. */
export interface IncrementOptions {
  /**
   * Whose divergence is removed: the tentative `"velocity"`'s (the default), or that of its `"acceleration"`, the
   * time formula's derivative over all levels. They agree if the past levels are solenoidal.
   */
  readonly of?: "velocity" | "acceleration" | undefined
  /**
   * The space's own `"laplacian"` (the default), or the `"algebraic"` operator −D M⁻¹ G, after which the correction
   * leaves no discrete divergence. That is assembled if the space's mass is lumped, and is otherwise iterated on.
   */
  readonly operator?: PoissonOperator | undefined
  /** The velocity in a stabilizer's terms of continuity: the `"tentative"` one (the default), or the `"lagged"` uⁿ. */
  readonly coupling?: "tentative" | "lagged" | undefined
}

function build(context: StageContext, { of, operator, coupling }: IncrementOptions): Action {
  const ofAcceleration = of === "acceleration"
  const { clock, continuity, ports, space, state, vectors } = context
  const layout = space.pressure
  const { field, pressure: known, lagged } = ports.find(Ports.prediction)!
  const poisson = poissonForms(context, "Stage.solvePressureIncrement", operator)
  const system = context.system("poisson", layout, [...poisson, ...continuity.map((term) => term.form)])
  const increment = state.history("increment", layout, 0)
  const source = state.scratch("source", layout)
  const isStabilized = continuity.length > 0
  const added = state.scratch("stabilizers' source", layout)
  const load = ofAcceleration || isStabilized ? state.scratch("load", layout) : source
  const past = state.scratch("past", space.velocity)
  const level = state.scratch("stabilizers' carrier", space.velocity)
  const coupled = continuityCoupling(context, field, coupling === "lagged" ? () => field.past(1) : lagged)
  const exact = operator === "algebraic"
  const divergence = lagged ? laggedSource : source
  const stabilizedSource = isStabilized ? withStabilizers : undefined
  ports.provide(Ports.increment, { field: increment, source: divergence, stabilizedSource, exact })

  function laggedSource(): Vector {
    space.divergence.set(lagged!(), -clock.weights.derivative[0], source())
    return source()
  }

  /** What the stabilizers add to the source, at ũ and p*. It is kept, because a correction overwrites ũ. */
  function setAdded(): void {
    const rate = clock.weights.derivative[0]
    added().fill(0)
    if (known) addContinuity(context, known(), -rate, added())
    coupled?.addNew(-rate, added())
    if (coupled) vectors.add(added(), rate, coupled.known())
  }

  function withStabilizers(): Vector {
    vectors.blend(load(), 1, divergence(), 1, added())
    addContinuity(context, increment.next, -clock.weights.derivative[0], load())
    return load()
  }

  /** What the past levels and the stabilizers add to the source. */
  function addRest(scale: number, out: Vector): void {
    if (isStabilized) vectors.add(out, scale, added())
    if (!ofAcceleration) return
    field.combine(clock.weights.derivative.with(0, 0), past())
    space.divergence.add(past(), -scale, out)
  }

  /** On sides with a given pressure, φ is what p* lacks of it. */
  function setBoundaryData(phi: Vector): void {
    if (known) phi.set(known())
    else phi.fill(0)
    layout.constrain(phi, clock.time)
    if (known) vectors.add(phi, -1, known())
  }

  function solve(): void {
    const rate = clock.weights.derivative[0]
    const weights = [...poisson.map(() => 1), ...continuity.map((term) => rate * term.weight)]
    // An explicit predictor has carried the terms already.
    if (isStabilized && !lagged) {
      field.combine(clock.weights.implicit, level())
      carryContinuity(context, level())
    }
    coupled?.update()
    if (isStabilized) setAdded()
    space.divergence.set(field.next, -rate, source())
    if (load !== source) {
      load().set(source())
      addRest(1, load())
    }
    if (layout.hasBoundaryData) {
      setBoundaryData(increment.next)
      system.solve(weights, load(), increment.next)
    } else system.solveHomogeneous(weights, load(), increment.next)
    increment.publish(clock.time)
  }

  const identity = loadsCancel(context, `${ofAcceleration ? "D ∂ũ/∂t" : "D ũ/τ"} + K φ + C pⁿ⁺¹/τ = 0`, layout, [
    (out) => space.divergence.add(field.next, clock.weights.derivative[0], out),
    (out) => poisson.forEach((form) => form.add(increment.next, 1, out)),
    (out) => addContinuity(context, increment.next, clock.weights.derivative[0], out),
    (out) => addRest(-1, out),
  ])
  return Object.assign(solve, { identities: [identity] })
}

/**
 * Solves the Poisson equation for the increment φ whose gradient makes ũ solenoidal. τ is the step over the time
 * formula's leading weight: δt for Euler, 2δt/3 for BDF2. After a predictor without pressure, φ is the whole pressure.
 */
export function solvePressureIncrement(options: IncrementOptions = {}) {
  const fields = {
    of: Input.optional(Input.oneOf("velocity", "acceleration")),
    operator: Input.optional(Input.oneOf("laplacian", "algebraic")),
    coupling: Input.optional(Input.oneOf("tentative", "lagged")),
  }
  Input.checkOptions("Stage.solvePressureIncrement", fields, options)
  const source = options.of === "acceleration" ? "∇·(∂ũ/∂t)" : "(∇·ũ)/τ"
  const equation =
    options.operator === "algebraic" ? `D M⁻¹ G φ = ${source}` : `Δφ = ${source},  with ∂φ/∂n = 0 on closed sides`
  return Plugin.stage({
    id: "Stage.solvePressureIncrement",
    options,
    package: packageName,
    summary: "Solves for the pressure increment φ.",
    equations: [equation],
    provides: ["increment", "stabilizer-coupling"],
    after: {
      prediction:
        "Stage.solvePressureIncrement() has no velocity to work on yet. Put Stage.predictVelocity() before it.",
    },
    build: (context) => build(context, options),
  })
}
