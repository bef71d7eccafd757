// The flow of Dardalhon, Latché and Minjeaud 2013, §4, on the unit square.

import { Boundary, Domain, Fem, Flow, Schemes } from "leray"
import { withPlan } from "../../support/runs.ts"

const { sin, cos } = Math

/** The projection on each element. */
export const schemes = {
  RT: Schemes.dardalhonRannacherTurek(Fem.rannacherTurek()),
  CR: Schemes.dardalhonCrouzeixRaviart(Fem.crouzeixRaviart()),
}

const exact = {
  velocity: ({ x, y, t }) => [sin(x) * sin(y + t), cos(x) * cos(y + t)],
  pressure: ({ x, y, t }) => cos(x) * sin(y + t),
}

/** With n × n squares. If `open`, the side x = 0 is free of traction. */
export const flowOf = (n: number, open: boolean) =>
  Flow.make({
    domain: Domain.box({ size: [1, 1], cells: [n, n] }),
    viscosity: 1,
    equations: "stokes",
    exact,
    force: ({ x, y, t }) => [sin(x) * (cos(y + t) + sin(y + t)), cos(x) * (3 * cos(y + t) - sin(y + t))],
    boundaries: { left: open ? Boundary.outflow() : undefined },
    otherwise: Boundary.velocity(exact.velocity),
  })

/** Gives what `use` makes of a plan that starts from the cell means of the exact pressure. */
export const withExactStart = (flow, scheme, dt: number, use) =>
  withPlan(flow, scheme, { expectedStep: dt }, (plan) => {
    plan.space.pressure.interpolate(plan.problem.exact.pressure, 0, plan.pressure().past(1))
    return use(plan)
  })
