import { Boundary, Domain, makeProblem } from "@leray/core"
import { describe, expect, it } from "vitest"
import { manufactured } from "../src/index.ts"

const { sin, cos, exp, PI } = Math
const square = Domain.box({ size: [1, 1], cells: [4, 4] })
const cube = Domain.box({ size: [1, 2, 1], cells: [4, 4, 4] })
const place = { x: 0.3, y: 0.7, z: 0.2, t: 0.4 }
const base = { domain: square, viscosity: 0.1, pressure: 0 }

function expectClose(actual, expected, digits = 12) {
  expect(actual).toHaveLength(expected.length)
  expected.forEach((value, i) => expect(actual[i]).toBeCloseTo(value, digits))
}

describe("the derived force", () => {
  it("is finite where the base of a power is zero", () => {
    const { force } = manufactured({ ...base, streamFunction: "x^2 y^3", equations: "stokes" })
    expectClose(force({ ...place, x: 0 }), [-0.6 * 0.7 ** 2, 0])
  })

  it("is zero for the Taylor–Green vortex, at any density", () => {
    const flow = manufactured({
      domain: Domain.box({ size: [2 * PI, 2 * PI], cells: [4, 4], periodic: ["x", "y"] }),
      dynamicViscosity: 0.3,
      density: 3,
      streamFunction: "sin(x) sin(y) exp(-2 nu t)",
      pressure: "rho/4 * (cos(2x) + cos(2y)) exp(-4 nu t)",
      parameters: { rho: 3 },
    })
    expectClose(flow.force(place), [0, 0])
    const decay = exp(-0.2 * place.t)
    expectClose(flow.exact.velocity(place), [sin(0.3) * cos(0.7) * decay, -cos(0.3) * sin(0.7) * decay])
  })

  it("has each term of the equations that are asked for", () => {
    const { x, y, t } = place
    const given = { ...base, velocity: ["t y^2", "x"], pressure: "x y" }
    const stokes = [y * y - 0.2 * t + y, x]
    expectClose(manufactured({ ...given, equations: "stokes" }).force(place), stokes)
    expectClose(manufactured(given).force(place), [stokes[0] + 2 * t * x * y, stokes[1] + t * y * y])
    const oseen = manufactured({ ...given, equations: "oseen", advection: [2, "x"] })
    expectClose(oseen.force(place), [stokes[0] + 2 * t * x * y, stokes[1] + 2])
  })

  it("agrees with differences for every function", () => {
    const pressure = "tan(x) + tanh(y) + asin(x/2) acos(y/2) + atan(x y) + sqrt(1+x) log(2+y) + cbrt(1+y)^-2 + 2^x - -y"
    const flow = manufactured({ ...base, velocity: [0, 0], pressure })
    const slope = (axis) => {
      const at = (offset) => flow.exact.pressure({ ...place, [axis]: place[axis] + offset })
      return (at(1e-5) - at(-1e-5)) / 2e-5
    }
    expectClose(flow.force(place), [slope("x"), slope("y")], 8)
  })

  it("takes the curl of a potential in 3D", () => {
    const flow = manufactured({ ...base, domain: cube, streamFunction: ["y z^2", "x^2 z", "x y^2"] })
    const { x, y, z } = place
    expectClose(flow.exact.velocity(place), [2 * x * y - x * x, 2 * y * z - y * y, 2 * x * z - z * z])
  })

  it("does not read the time if the formulas are steady", () => {
    const usesTime = (streamFunction) => {
      const { force } = makeProblem(manufactured({ ...base, streamFunction }))
      force.at(0.1, 0.2, 0, 0.3)
      return force.usesTime
    }
    expect([usesTime("sin(x y)"), usesTime("sin(x y t)")]).toEqual([false, true])
  })
})

it.each([
  ["y (1 - y)^2", 0.7 * 0.09],
  ["2y(1 - y) t (1 + t)", 2 * 0.7 * 0.3 * 0.4 * 1.4],
  ["sin(pi(y + t))", sin(1.1 * PI)],
  ["sin(t) y (1 - y)", sin(0.4) * 0.21],
  ["t^y (1 - y)", 0.4 ** 0.7 * 0.3],
  ["y**2 * 1/2 t", 0.49 * 0.2],
])("%s is read as it is on paper", (text, value) => {
  expectClose(manufactured({ ...base, velocity: [text, 0] }).exact.velocity(place), [value, 0])
})

describe("refusals", () => {
  const periodic = Domain.box({ size: [1, 1], cells: [4, 4], periodic: ["x"] })
  it.each([
    [{ velocity: ["x", "y"] }, /not solenoidal.*off by 2\.00/],
    [{ velocity: ["x", "-y * (1 + 1e-6)"] }, /not solenoidal/],
    [{ velocity: ["y", 0], otherwise: Boundary.wall() }, /wall condition of side left/],
    [{ velocity: ["y", 0], boundaries: { bottom: Boundary.slip() } }, /slip condition of side bottom/],
    [{ velocity: [1, 0], pressure: 1, boundaries: { right: Boundary.outflow() } }, /outflow condition/],
    [{ velocity: [1, 0], pressure: 1, boundaries: { right: Boundary.pressure(2) } }, /pressure condition/],
    [{ domain: periodic, velocity: [0, "x"] }, /do not repeat along the periodic axis x/],
    [{ velocity: ["log(y - 0.5)", 0] }, /not finite/],
    [{ velocity: ["sin(k y)", 0] }, /velocity\[0\] is "sin\(k y\)"; "k" is unknown/],
    [{ velocity: ["sin^2(y)", 0] }, /"sin" has no argument.*sin\(x\)\^2/],
    [{ velocity: ["sin(y", 0] }, /cannot be read/],
    [{ streamFunction: "sqrt(x)" }, /not finite.*no number at x = 0,/],
    [{ velocity: ["ln(1 + y)", 0] }, /"ln" is no function.*log/],
    [{ velocity: ["sin(y) / 2 cos(t)", 0] }, /two ways/],
    [{ velocity: ["1 / y (1 + t)", 0] }, /two ways/],
    [{ velocity: ["", 0] }, /is empty/],
    [{ velocity: ["y > 0 ? 1 : 0", 0] }, /is not allowed/],
    [{ velocity: ["y"] }, /an array of 2 formulas/],
    [{}, /either velocity or streamFunction/],
    [{ velocity: [0, 0], parameters: { t: 1 } }, /"t" has a meaning already/],
  ])("case %#", (options, message) => {
    expect(() => manufactured({ ...base, ...options })).toThrow(message)
  })
})
