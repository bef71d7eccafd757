// Braack and Burman 2006, eq. 6.14.

import { Boundary, Convection, Domain, Fem, Flow, Scheme, Schemes, Stabilizer, Stage, Time } from "leray"
import { EigenvalueDecomposition, Matrix, solve } from "ml-matrix"
import { expect, test } from "vitest"
import { withPlan } from "../../support/runs.ts"
import { blockOf } from "../../support/stabilized.ts"

const domain = Domain.box({ size: [1, 1], cells: [8, 8] })
const dt = 0.05
const fifth = ({ size }) => 0.2 * size
const oseen = Flow.make({
  domain,
  viscosity: 1e-4,
  equations: "oseen",
  advection: [1, 0.5],
  otherwise: Boundary.wall(),
})
const scheme = Schemes.lpsCrankNicolson(Fem.q1q1()).pipe(
  Scheme.stabilizer(Stabilizer.localProjection({ tau: fifth, diffusivity: fifth })),
)

test("a step damps every mode, by an independent implementation's 0.777 at least", () =>
  withPlan(oseen, scheme, { expectedStep: dt }, (plan) => {
    const { unknowns } = plan.space.velocity
    const packed = plan.arena.vector(unknowns.count)
    const map = new Matrix(packed.length, packed.length)
    for (let j = 0; j < packed.length; j++) {
      packed.fill(0)[j] = 1
      unknowns.unpackField(packed, plan.velocity.past(1))
      plan.step(dt)
      unknowns.packLoad(plan.velocity.past(1), packed)
      map.setColumn(j, packed)
    }
    const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(map)
    const radius = Math.max(...realEigenvalues.map((real, k) => Math.hypot(real, imaginaryEigenvalues[k])))
    expect(radius).toBeCloseTo(0.777, 3)
  }))

test("with the pressure's term averaged over two levels, as printed, a mode flips for ever", () =>
  withPlan(oseen, scheme, { expectedStep: dt }, (plan) => {
    plan.step(dt)
    const { velocity, pressure, gradient, divergence } = plan.space
    const single = (form) => blockOf(plan, [{ form, weight: 1 }], form.row, form.column)
    const half = blockOf(plan, plan.momentum.terms, velocity, velocity).mul(0.5)
    const relaxed = blockOf(plan, plan.continuity, pressure, pressure).mul(0.5)
    const inertia = single(velocity.mass).mul(1 / dt)
    const [first, size] = [half.rows, half.rows + relaxed.rows]
    const left = new Matrix(size, size)
      .setSubMatrix(Matrix.add(inertia, half), 0, 0)
      .setSubMatrix(single(gradient), 0, first)
      .setSubMatrix(single(divergence), first, 0)
      // This fixes the pressure's level.
      .setSubMatrix(Matrix.add(relaxed, 1e-3), first, first)
    const right = new Matrix(size, size)
      .setSubMatrix(Matrix.sub(inertia, half), 0, 0)
      .setSubMatrix(relaxed.mul(-1), first, first)
    const { realEigenvalues } = new EigenvalueDecomposition(solve(left, right))
    expect(Math.min(...realEigenvalues.map((value) => Math.abs(value + 1)))).toBeLessThan(1e-8)
  }))

test("trapezoidal convection is the mean of N(uⁿ) and N(uⁿ⁺¹)", () => {
  const initial = ({ x, y }) => [Math.sin(Math.PI * x) ** 2 * Math.sin(2 * Math.PI * y), x * (1 - x) * y * (1 - y)]
  const flow = Flow.make({ domain, viscosity: 0.01, initial, otherwise: Boundary.wall() })
  const galerkin = Scheme.on(Fem.q2q1()).pipe(
    Scheme.time(Time.theta(0.5)),
    Scheme.operator(Convection.divergence({ treatment: "trapezoidal" })),
    Scheme.step(Stage.repeat({ tolerance: 1e-12 }, Stage.solveCoupled())),
  )
  return withPlan(flow, galerkin, { expectedStep: dt }, (plan) => {
    const { arena, momentum, space, vectors, velocity } = plan
    const [before, after] = [0, 1].map(() => arena.vector(space.velocity.size))
    momentum.rate(velocity.past(1), 0, before)
    space.velocity.mass.add(velocity.past(1), 2 / dt, before)
    plan.step(dt)
    momentum.rate(velocity.past(1), dt, after)
    space.velocity.mass.add(velocity.past(1), -2 / dt, after)
    space.gradient.add(plan.pressure().past(1), -2, after)
    vectors.add(after, 1, before)
    space.velocity.constrainToZero(after)
    expect(vectors.maxAbs(after) / vectors.maxAbs(before)).toBeLessThan(1e-11)
  })
})
