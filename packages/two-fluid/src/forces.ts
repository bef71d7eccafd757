// Surface tension and gravity, as terms of the momentum equation that do not depend on the velocity.

import { Plugin, type Form, type Term, type TermContext } from "@leray/core"
import { cellsOf, spacingsOf } from "./cells.ts"
import { common, withInterface } from "./common.ts"
import { curvatureModule } from "./generated/curvature.ts"
import { momentumModule } from "./generated/momentum.ts"
import { curvatureOf } from "./interface/curvature.ts"

/** out += a × a rate and, unless `stored` is 0, stored += that rate. Both are addresses. */
type AddRate = (a: number, out: number, stored: number) => void

function forceTerm({ space }: TermContext, add: AddRate, limit: number): Term {
  const form: Form = {
    row: space.velocity,
    column: space.velocity,
    symmetric: true,
    ignoresConstants: true,
    revision: 0,
    add: () => {},
    set: (_field, _scale, load) => void load.fill(0),
  }
  return {
    form,
    weight: 1,
    treatment: "extrapolated",
    known: (scale, load) => add(scale, load.byteOffset, 0),
    addToUpdate: (_u, a, out, stored) => add(a, out.byteOffset, stored?.byteOffset ?? 0),
    largestStep: () => limit,
  }
}

/**
 * Surface tension as a force in the cells at the interface. It has the pressure's own gradient, so a pressure can
 * balance it to round-off where the curvature is constant.
 */
export function surfaceTension() {
  return Plugin.operator({
    ...common,
    id: "TwoFluid.surfaceTension",
    role: "surface-tension",
    summary: "Surface tension, on the faces and with the differences of the pressure gradient.",
    equations: ["f = σ κ G C / ρ̄,  ρ̄ = (ρ₁ + ρ₂)/2", "δt ≤ ½ √((ρ₁ + ρ₂) h³ / 4πσ)"],
    provides: ["surface-tension"],
    requires: {
      ...withInterface,
      curvature: "TwoFluid.surfaceTension() has no curvature. Add TwoFluid.findCurvature() to the step.",
    },
    build(context) {
      const cells = cellsOf(context)
      const { inner, outer, surfaceTension } = cells.fluids
      if (surfaceTension === 0) return []
      const addTension = cells.sweep("band", curvatureModule, "addTension")
      const curvature = curvatureOf(context).byteOffset
      const tension = (2 * surfaceTension) / (inner.density + outer.density)
      const add: AddRate = (a, out, stored) => {
        cells.locate()
        addTension(curvature, tension, a, out, stored)
      }
      return [forceTerm(context, add, Math.sqrt(Math.min(...spacingsOf(cells)) ** 3 / (2 * Math.PI * tension)) / 2)]
    },
  })
}

/** The flow's gravity. Along a periodic axis, a mean pressure gradient carries the weight of both fluids together. */
export function gravity() {
  return Plugin.operator({
    ...common,
    id: "TwoFluid.gravity",
    role: "gravity",
    summary: "Gravity, less the mean weight along a periodic axis.",
    equations: ["f = g,  or g (1 − mean(ρ)/ρ) along a periodic axis", "δt ≤ ¼ √(h/g)"],
    provides: ["gravity"],
    requires: withInterface,
    build(context) {
      const { domain, gravity } = context.problem.flow
      if (!gravity || domain.kind !== "box") return []
      const cells = cellsOf(context)
      const addGravity = cells.sweep("faces", momentumModule, "addGravity")
      const count = domain.cells.reduce((product, it) => product * it)
      const add: AddRate = (a, out, stored) => {
        for (const [axis, g] of gravity.entries()) {
          const mean = domain.periodic[axis] ? 1 + ((cells.density - 1) * cells.locate()) / count : 0
          if (g !== 0) addGravity(axis, g, mean, a, out, stored)
        }
      }
      // The shortest gravity wave then turns by less than half a radian in a step.
      return [forceTerm(context, add, Math.sqrt(Math.min(...spacingsOf(cells)) / Math.hypot(...gravity)) / 4)]
    },
  })
}
