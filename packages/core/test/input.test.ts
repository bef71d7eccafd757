import { describe, expect, it } from "vitest"
import { Boundary, Domain, Flow, makeProblem, makeSampler, onNewTime } from "../src/index.ts"

const domain = Domain.box({ size: [1, 1], cells: [4, 4] })
const walled = { domain, viscosity: 1, otherwise: Boundary.wall() }

function errorOf(action) {
  try {
    action()
  } catch (error) {
    return error
  }
}

describe("bad input names the field, the value and what is allowed", () => {
  it.each([
    [() => Domain.box({ size: [1, 1], cells: [4.5, 4] }), "cells is [4.5, 4]; it must be an array of 2 whole numbers"],
    [() => Domain.box({ size: [1, 1, 1], cells: [4, 4] }), "cells is [4, 4]; it must be an array of 3 whole numbers"],
    [() => Domain.box({ size: [1, -1], cells: [4, 4] }), "size is [1, -1]; it must be an array of"],
    [() => Domain.box({ size: [1, 1], cell: [4, 4] }), 'no option "cell". Did you mean "cells"?'],
    [() => Domain.box({ size: [1, 1], cells: [4, 4], periodic: ["z"] }), 'periodic is ["z"]; it must be an array of'],
    [() => Domain.box(), "The argument of Domain.box is missing"],
    [() => Flow.make({ ...walled, viscosity: -1 }), "viscosity is -1; it must be a finite number, 0 or more"],
    [() => Flow.make({ ...walled, viscosity: NaN }), "viscosity is NaN"],
    [() => Flow.make({ ...walled, viscosity: "1e-3" }), 'viscosity is "1e-3"'],
    [() => Flow.make({ ...walled, viscosity: undefined }), "viscosity is missing"],
    [() => Flow.make({ ...walled, dynamicViscosity: 2 }), "give only one of them"],
    [() => Flow.make({ ...walled, force: [0, 0, 1] }), "force is [0, 0, 1]; it must be an array of 2 finite numbers"],
    [() => Flow.make({ ...walled, boundaries: { tpo: Boundary.wall() } }), 'no side "tpo". Did you mean "top"?'],
    [() => Flow.make({ ...walled, boundaries: new Map([["top", Boundary.slip()]]) }), "boundaries is a Map; it must"],
    [() => Flow.make({ ...walled, boundaries: { top: Boundary.wall } }), "boundaries.top is the function wall"],
    [() => Flow.make({ ...walled, boundaries: { top: Boundary.velocity([1, 0, 0]) } }), "side top is [1, 0, 0]"],
    [() => Flow.make({ domain, viscosity: 1, boundaries: { top: Boundary.wall() } }), "given for left, right, bottom"],
    [() => Flow.make({ ...walled, equations: "euler" }), 'equations is "euler"; it must be one of "navier-stokes"'],
    [() => Flow.make({ ...walled, equations: "oseen" }), "advection is missing"],
    [() => Flow.make({ ...walled, exact: { velocity: [0, 0] } }), "exact: pressure is missing"],
    [() => Boundary.pressure([1]), "Boundary.pressure is [1]; it must be a finite number"],
  ])("case %#", (action, message) => {
    const error = errorOf(action)
    expect(error._tag).toBe("InputError")
    expect(error.message).toContain(message)
  })

  it("says that a periodic axis has no sides", () => {
    const channel = Domain.box({ size: [1, 1], cells: [4, 4], periodic: ["x"] })
    const boundaries = { left: Boundary.wall() }
    expect(() => Flow.make({ ...walled, domain: channel, boundaries })).toThrow("The x axis is periodic")
  })
})

describe("a flow", () => {
  it("takes undefined for absent", () => {
    const flow = Flow.make({ ...walled, force: undefined, density: undefined, boundaries: { top: undefined } })
    expect([flow.density, flow.boundaries.top.kind]).toEqual([1, "wall"])
  })

  it("gives plugins kinematic quantities", () => {
    const boundaries = { left: Boundary.pressure(500) }
    const flow = Flow.make({ domain, dynamicViscosity: 1e-3, density: 1000, boundaries, otherwise: Boundary.wall() })
    const problem = makeProblem(flow)
    expect(problem.viscosity).toBeCloseTo(1e-6, 20)
    expect(problem.conditions.left.data.at(0, 0, 0, 0)[0]).toBe(0.5)
  })
})

describe("a user's function", () => {
  function fills(data) {
    const sampler = makeSampler("force", data)
    const times = []
    const update = onNewTime([sampler], (time) => {
      times.push(time)
      for (const x of [0, 1]) sampler.at(x, 0, 0, time)
    })
    for (const time of [0, 1, 1, 2]) update(time)
    return times
  }

  it("is evaluated once if it never reads t", () => {
    expect(fills(({ x }) => x)).toEqual([0])
  })

  it("is evaluated at each new time if it reads t, even where its value does not show it", () => {
    expect(fills((place) => (place.x > 0.5 && place.t > 100 ? 1 : 0))).toEqual([0, 1, 2])
  })

  it.each([
    [() => [NaN, 0], "force gave [NaN, 0] at x = 1, y = 2, z = 0, t = 3; it must give an array of 2 finite numbers."],
    [() => 1, "force gave 1 at"],
    [() => undefined, "force gave undefined at"],
    [() => JSON.parse("{"), "force threw"],
  ])("is refused with the place if it fails (%#)", (data, message) => {
    expect(() => makeSampler("force", data, 2).at(1, 2, 0, 3)).toThrow(message)
  })
})
