import { Convergence, Domain, Flow, Simulation } from "leray"
import { expect } from "vitest"

export const square = (cells) => Domain.box({ size: [1, 1], cells: [cells, cells] })

export const vortex = (domain, swing = "cos(3 t)", more = {}) =>
  Flow.manufactured({
    domain,
    viscosity: 0.05,
    streamFunction: `sin(pi x)^2 sin(pi y)^2 * ${swing} / pi`,
    pressure: `cos(pi x) sin(pi y) * ${swing}`,
    ...more,
  })

export const converge = (simulation, options, observer?) =>
  Convergence.runPromise(Simulation.make({ until: 0.5, ...simulation }), options, observer)

export function expectOrder(field, against, order): void {
  expect(field).toMatchObject({ against, verdict: "asymptotic" })
  expect(Math.abs(field.order - order)).toBeLessThan(0.15)
}
