import { makeBoundaryRate, Plugin } from "@leray/core"
import { continuityCoupling } from "./shared/coupling.ts"
import { carryContinuity, packageName } from "./shared/operators.ts"
import { defaultCoupledSolver, makeSaddlePoint } from "./shared/saddle-point.ts"

/**
 * Moves the initial velocity and pressure onto the stabilized continuity equation. Interpolated fields miss it, which
 * makes the pressure of the first small steps spike. The pressure p⁰ is first found again with the stabilizer, so that
 * a fluid at rest gets its own. The time ε is that of one cell.
 */
export function relaxInitialFields() {
  return Plugin.stage({
    id: "Stage.relaxInitialFields",
    package: packageName,
    summary: "Makes the initial fields satisfy the stabilized continuity equation.",
    equations: [
      "M a + G p⁰ = f − N(u⁰) + νΔu⁰,  ε D a + C p⁰ = 0",
      "M (u − u⁰)/ε + G (p − p⁰) = 0,  D u + C p = 0,  1/ε = ν/h² + |u⁰|/h",
    ],
    after: { pressure: "Stage.relaxInitialFields() starts from a pressure. Put Stage.recoverPressure() before it." },
    defaults: [defaultCoupledSolver()],
    build(context) {
      const { clock, continuity, momentum, problem, space, state, vectors } = context
      const velocity = state.history("velocity", space.velocity, 1)
      const pressure = state.history("pressure", space.pressure, 1)
      const { mass } = space.velocity
      const load = state.scratch("right side", space.velocity)
      const change = state.scratch("acceleration", space.velocity)
      const setBoundaryRate = makeBoundaryRate(context)
      const coupled = continuityCoupling(context, velocity)
      const coupling = context.coupling.filter(({ form }) => form.row === space.pressure)
      const parts = { name: "the initial fields", forms: [mass], diffusivity: () => 0, continuity, coupling }
      const solve = makeSaddlePoint(context, { ...parts, known: coupled?.known })
      return () => {
        pressure.restart(clock.time)
        const [u, p] = [velocity.past(1), pressure.past(1)]
        const rate = problem.viscosity / space.scales.spacing ** 2 + space.speeds(u).courant || 1 / clock.size
        carryContinuity(context, u)
        coupled?.update()
        momentum.rate(u, clock.time, load())
        setBoundaryRate(change())
        vectors.scale(change(), 1 / rate, change())
        solve([rate], load(), { velocity: change(), pressure: p })
        mass.set(u, rate, load())
        space.gradient.add(p, 1, load())
        solve([rate], load(), { velocity: u, pressure: p })
      }
    },
  })
}
