// Pacheco's schemes. The paper shows its errors in plots, so the figures are an independent implementation's.

import { Boundary, Fem, Flow, Plugin } from "leray"
import { test } from "vitest"
import { errorTable, sav, taylorGreen } from "./support.ts"
import { expectBetween, expectFigures } from "../../support/figures.ts"
import { each, ordersOf } from "../../support/runs.ts"
import { drivenVortex } from "../../support/vortices.ts"

const { sin, cos } = Math
const driven = drivenVortex(12, 0.1)

test("§6.1: the Taylor–Green vortex is of second order in time", async () => {
  const table = await errorTable(taylorGreen(24), sav(Fem.p2p1()), [0.25, 0.125, 0.0625], { gradient: true })
  expectFigures(table.u, "4.75e-3, 1.15e-3, 2.59e-4")
  expectFigures(table.gradient, "4.17e-2, 8.51e-3, 2.06e-3")
  expectFigures(table.p, "4.07e-3, 3.70e-4, 1.08e-4")
  expectBetween([...ordersOf(table.u), ...ordersOf(table.gradient)], 1.8, Infinity)
  expectBetween(table.psi, 1 - 1e-3, 1 + 1e-3)
})

test("a flow with vorticity and a changing flux at the walls converges", async () => {
  const { u, p } = await errorTable(Flow.make(driven), sav(Fem.p2p1()), [0.1, 0.05])
  expectFigures(u, "1.67e-3, 3.28e-4")
  expectFigures(p, "1.16e-3, 4.20e-4")
})

/** The space, with a pressure equation whose viscous terms see a fluid at rest. */
const withoutCurl = (space) =>
  Plugin.space({
    ...space,
    build(context) {
      const built = space.build(context)
      const rest = context.arena.vector(built.velocity.size)
      function pressureEquation(options) {
        const equation = built.toolkit.pressureEquation(options)
        return { ...equation, load: (sources, load) => equation.load({ ...sources, velocity: rest }, load) }
      }
      return { ...built, toolkit: { ...built.toolkit, pressureEquation } }
    },
  })

test("without the integral of the vorticity, it stalls", async () => {
  const { u, p } = await errorTable(Flow.make(driven), sav(withoutCurl(Fem.p2p1())), [0.1, 0.05])
  expectFigures([u[1], p[1]], "8.2e-3, 3.0e-2")
  expectBetween([...ordersOf(u), ...ordersOf(p)], -0.3, 0.3)
})

test("with a given traction it is still of second order", async () => {
  const right = Boundary.traction((place) => {
    const { x, y, t } = place
    const shear = driven.viscosity * sin(2 * t)
    return [shear * sin(x) * sin(y) - driven.exact.pressure(place), shear * cos(x) * cos(y)]
  })
  const flow = Flow.make({ ...driven, boundaries: { right } })
  const table = await errorTable(flow, sav(Fem.p2p1()), [0.1, 0.05], { gradient: true })
  expectFigures(table.u, "2.11e-3, 5.63e-4")
  expectFigures(table.gradient, "1.35e-2, 3.43e-3")
  expectFigures(table.p, "1.75e-3, 4.79e-4")
})

test("on P1/P1 the pressure does not degrade as the step shrinks, and the velocity converges in space", async () => {
  const scheme = sav(Fem.p1p1())
  const { p } = await errorTable(taylorGreen(16), scheme, [1e-2, 1e-4, 1e-6], { steps: 10 })
  expectFigures(p, "7.68e-3, 6.88e-3, 6.83e-3")
  const u = await each([8, 16, 32], async (n) => (await errorTable(taylorGreen(n), scheme, [1 / 64])).u[0])
  expectFigures(u, "9.02e-3, 3.01e-3, 8.37e-4")
})
