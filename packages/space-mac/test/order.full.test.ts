// Steady manufactured flows, marched with the space's own kernels. The step is O(h²), so the error is the grid's.

import { Boundary, Domain, makeSampler, type ConvectionForm, type Place } from "@leray/core"
import { describe, expect, it } from "vitest"
import { build, convectionForms } from "./support.ts"

const viscosity = 0.1
const { sin, cos, exp, PI } = Math

/** u, v and p */
type Solution = (x: number, y: number) => number[]

/** A derivative by fourth-order differences. */
function slope(f: Solution, axis: number): Solution {
  const step = 1e-3
  return (x, y) => {
    const [a, b, c, d] = [-2, -1, 1, 2].map((k) => (axis === 0 ? f(x + k * step, y) : f(x, y + k * step)))
    return a.map((_, i) => (a[i] - 8 * b[i] + 8 * c[i] - d[i]) / (12 * step))
  }
}

function forceOf(exact: Solution): (place: Place) => number[] {
  const [dx, dy] = [slope(exact, 0), slope(exact, 1)]
  return ({ x, y }) => {
    const [value, fx, fy, fxx, fyy] = [exact, dx, dy, slope(dx, 0), slope(dy, 1)].map((f) => f(x, y))
    return [0, 1].map((c) => value[0] * fx[c] + value[1] * fy[c] - viscosity * (fxx[c] + fyy[c]) + [fx, fy][c][2])
  }
}

/** ∫ p n − ν (∇u + ∇uᵀ) n over the top. */
function forceOnTop(exact: Solution): number[] {
  const force = [0, 0]
  for (let x = 0.0005; x < 1; x += 0.001) {
    const [fx, fy] = [slope(exact, 0)(x, 1), slope(exact, 1)(x, 1)]
    force[0] -= 0.001 * viscosity * (fy[0] + fx[1])
    force[1] += 0.001 * (exact(x, 1)[2] - 2 * viscosity * fy[1])
  }
  return force
}

/** The largest error of the velocity, the root mean square error of the pressure, and the error of the force. */
function errors(exact: Solution, open: Record<string, Boundary>, kind: ConvectionForm, n: number): number[] {
  const given = ({ x, y }: Place): number[] => exact(x, y).slice(0, 2)
  const domain = Domain.box({ size: [1, 1], cells: [n, (3 * n) / 4] })
  const { space, zeros, system } = build({ domain, viscosity, boundaries: open, otherwise: Boundary.velocity(given) })
  const { velocity, pressure, toolkit } = space
  const update = space.fuse!([
    { form: toolkit.convection(velocity, kind, { backflow: true }), weight: 1 },
    { form: toolkit.diffusion(velocity), weight: viscosity },
  ])!
  const poisson = system(pressure, [toolkit.diffusion(pressure)])
  const [u, next, force] = [0, 1, 2].map(() => zeros(velocity.size))
  const [p, load] = [0, 1].map(() => zeros(pressure.size))
  velocity.interpolate(makeSampler("u", given, 2), 0, u)
  velocity.load(makeSampler("f", forceOf(exact), 2), 0, force)

  const dt = 1.5 / (viscosity * space.scales.diffusion)
  for (let time = 0; time < 0.5; time += dt) {
    update(u, dt, dt, force, false, next)
    velocity.constrain(next, 0)
    space.divergence.set(next, -1 / dt, load)
    pressure.constrain(p, 0)
    poisson.solve([1], load, p)
    space.gradient.add(p, -dt, next)
    velocity.constrain(next, 0)
    u.set(next)
  }

  let worst = 0
  let squares = 0
  velocity.reader.visit(u, (x, y, _z, c, value) => (worst = Math.max(worst, Math.abs(value - exact(x, y)[c]))))
  pressure.reader.visit(p, (x, y, _z, _c, value, weight) => (squares += weight * (value - exact(x, y)[2]) ** 2))
  const [top, expected] = [space.force("top", u, p), forceOnTop(exact)]
  return [worst, Math.sqrt(squares), Math.hypot(top[0] - expected[0], top[1] - expected[1])]
}

/** At x = 1 it has ∂v/∂x = 0 and p = ν ∂u/∂x, which is not zero. */
const leaving: Solution = (x, y) => [
  1 + 0.3 * sin(2 * (x - 1)) * exp(y),
  -0.6 * cos(2 * (x - 1)) * exp(y),
  viscosity * 0.6 * exp(y) + (x - 1) * cos(2 * y),
]

const leavingLeft: Solution = (x, y) => leaving(1 - x, y).map((value, c) => (c === 0 ? -value : value))

/** At x = 0 and 1 it has v = 0. */
const driven: Solution = (x, y) => [1 + 0.2 * cos(PI * x) * exp(y), 0.2 * PI * sin(PI * x) * exp(y), cos(x + 2 * y)]
const given = Boundary.pressure(({ x, y }) => driven(x, y)[2])

describe.each([
  { name: "an outflow on the right", exact: leaving, open: { right: Boundary.outflow() } },
  { name: "an outflow on the left", exact: leavingLeft, open: { left: Boundary.outflow() } },
  { name: "two pressure sides", exact: driven, open: { left: given, right: given } },
])("a flow with $name", ({ exact, open }) => {
  it.each(convectionForms)("has second-order velocity, pressure and force with %s convection", (kind) => {
    const found = [32, 64, 128].map((n) => errors(exact, open as Record<string, Boundary>, kind, n))
    for (const k of [0, 1, 2]) expect(Math.log2(found[0][k] / found[2][k]) / 2).toBeGreaterThan(1.8)
  })
})
