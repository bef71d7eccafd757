// Convection by characteristics, on every kind of cell, across periodic ends and through inflow sides.

import { errorsOf } from "@leray/pipeline"
import { Boundary, Convection, Domain, Fem, Flow, Scheme, Schemes, Time } from "leray"
import { expect, test } from "vitest"
import { takeSteps } from "../support/fields.ts"
import { each, ordersOf, withPlan } from "../support/runs.ts"

const { sin, cos, exp, PI } = Math
const carried = Scheme.operator(Convection.characteristics())
const errorAfter = (flow, scheme, steps: number, dt: number) =>
  withPlan(flow, scheme, { expectedStep: dt }, (plan) => {
    takeSteps(plan, steps, dt)
    return errorsOf(plan).velocity
  })

const box = (cells: number[], options = {}) => Domain.box({ size: cells.map(() => 1), cells, ...options })

test.each([
  ["triangles", Fem.p2p1(), box([5, 4], { stretch: { x: (s) => s * s } })],
  ["macro triangles", Fem.p1isoP2(), box([4, 4])],
  ["quadrilaterals", Fem.q2q1(), box([4, 3])],
  ["tetrahedra", Fem.p2p1(), box([2, 2, 2])],
  ["hexahedra", Fem.q2q1(), box([2, 2, 2])],
  ["curved triangles", Fem.p2p1(), Domain.gmsh("../../pipelines/meshes/disc.msh")],
])("on %s, a shear is carried across the domain exactly, several cells in a step", async (_name, space, domain) => {
  const velocity = ({ x, t }) => [1, 0.7 * (x - t), 0.5 * (x - t)].slice(0, domain.dimension)
  const exact = { velocity, pressure: 0 }
  const flow = Flow.make({ domain, viscosity: 1e-3, exact, otherwise: Boundary.velocity(velocity) })
  // Short steps come first, because the very first one extrapolates the field over no more than the domain's width.
  const error = await withPlan(
    flow,
    Schemes.pressureCorrectionStandard(space).pipe(carried),
    { expectedStep: 1e-4 },
    (plan) => {
      for (const size of [1e-4, 0.01, 0.1, 0.3, 0.5]) plan.step(size)
      return errorsOf(plan).velocity
    },
  )
  expect(error).toBeLessThan(1e-8)
})

/** Taylor–Green vortices that drift through a periodic box. */
function drifting(cells: number) {
  const viscosity = 0.03
  const velocity = ({ x, y, t }) => {
    const [a, b, size] = [2 * PI * (x - 2 * t), 2 * PI * (y + t), 0.1 * exp(-8 * PI * PI * viscosity * t)]
    return [2 + size * sin(a) * cos(b), -1 - size * cos(a) * sin(b)]
  }
  const domain = box([cells, cells], { periodic: ["x", "y"] })
  return Flow.make({ domain, viscosity, exact: { velocity, pressure: 0 } })
}

test.each([1, 2])("BDF%i keeps its order across periodic ends, at Courant numbers of 3 to 12", async (order) => {
  const scheme = Schemes.bdf2Coupled(Fem.p2p1()).pipe(carried, Scheme.time(Time.bdf(order)))
  const errors = await each([4, 8, 16], (steps) => errorAfter(drifting(20), scheme, steps, 0.4 / steps))
  expect(Math.min(...ordersOf(errors))).toBeGreaterThan(order - 0.2)
})

test("in Oseen flow the paths are those of the data", async () => {
  const velocity = ({ x, t }) => [0, sin(2 * PI * (x - t - t * t)) * exp(-4 * PI * PI * 0.01 * t)]
  const flow = Flow.make({
    domain: box([48, 3], { periodic: ["x", "y"] }),
    viscosity: 0.01,
    equations: "oseen",
    advection: ({ t }) => [1 + 2 * t, 0],
    exact: { velocity, pressure: 0 },
  })
  const scheme = Schemes.minevSplitting1(Fem.p2p1())
  const errors = await each([10, 20, 40], (steps) => errorAfter(flow, scheme, steps, 0.5 / steps))
  expect(Math.min(...ordersOf(errors))).toBeGreaterThan(1.8)
})

test("a wave that enters through a side is of second order, at a Courant number of 4 and little viscosity", async () => {
  const velocity = ({ x, t }) => [1, 0.2 * sin(3 * x + 2 * t)]
  const force = ({ x, t }) => [0, cos(3 * x + 2 * t) + 1.8e-3 * sin(3 * x + 2 * t)]
  const options = { viscosity: 1e-3, force, exact: { velocity, pressure: 0 }, otherwise: Boundary.velocity(velocity) }
  const errors = await each([16, 32, 64], (n) => {
    const flow = Flow.make({ ...options, domain: box([n, 3], { periodic: ["y"] }), boundaries: {} })
    return errorAfter(flow, Schemes.minevSplitting1(Fem.p2p1()), n / 4, 2 / n)
  })
  expect(Math.min(...ordersOf(errors))).toBeGreaterThan(1.7)
})
