// Badia and Codina 2008, Int. J. Numer. Meth. Fluids 56, 351–382: what each step satisfies exactly, without a
// stabilizer. R(u) = M⁻¹K(u)u, and B = A − GᵀM⁻¹G, where A is the Laplacian of the pressure.

import { Boundary, Fem, Flow, Scheme, Schemes, Stabilizer } from "leray"
import { expect, test } from "vitest"
import { withPlan } from "../../support/runs.ts"
import { square } from "../../support/vortices.ts"
import { asGiven } from "./support.ts"

const { sin, PI } = Math
const viscosity = 0.01
const flow = Flow.make({
  domain: square(8),
  viscosity,
  initial: ({ x, y }) => [sin(PI * x) ** 2 * sin(2 * PI * y), -sin(2 * PI * x) * sin(PI * y) ** 2],
  otherwise: Boundary.wall(),
})
const none = Scheme.stabilizer(Stabilizer.pressureGradientProjection({ tau: 0 }))
const bare = (name) =>
  asGiven(Schemes[name](Fem.p1p1(), { tolerance: 1e-14, mostPasses: 200 })).pipe(none, Scheme.unchecked("To study it."))

/** The operators of the paper. Each gives a new vector. */
function algebraOf(plan) {
  const { arena, momentum, space, vectors } = plan
  const { velocity, pressure } = space
  const made = (layout, fill) => {
    const out = arena.vector(layout.size)
    fill(out)
    return out
  }
  const sum = (...terms) =>
    made({ size: terms[0][1].length }, (out) => terms.forEach(([factor, x]) => vectors.add(out, factor, x)))
  const times = (form, x) => made(form.row, (out) => form.set(x, 1, out))
  const mass = plan.system("mass", velocity, [velocity.mass])
  const solved = (load) => made(velocity, (out) => mass.solveHomogeneous([1], load, out))
  const push = (p) => solved(times(space.gradient, p))
  return {
    sum,
    times,
    push,
    R: (u) => sum([-1, solved(made(velocity, (out) => momentum.rate(u, 0, out)))]),
    B: (p) => sum([1, times(space.toolkit.diffusion(pressure), p)], [1, times(space.divergence, push(p))]),
    copy: (x) => sum([1, x]),
  }
}

/** The largest residuals of continuity (19b) and of momentum over steps 3 to 5. `share` is the weight b over δt. */
function residuals(name, order, share) {
  const dt = 0.1
  return withPlan(flow, bare(name), { expectedStep: dt }, (plan) => {
    const { sum, times, push, R, B, copy } = algebraOf(plan)
    const { space, vectors, velocity } = plan
    const [u, p] = [[], []]
    const largest = { continuity: 0, momentum: 0 }
    for (let step = 1; step <= 5; step++) {
      plan.step(dt)
      u.unshift(copy(velocity.past(1)))
      p.unshift(copy(plan.pressure().past(1)))
      if (step < 3) continue
      const moved = sum([1, u[0]], [share * dt, R(u[0])], [-share * dt, R(u[1])])
      const continuity = sum([1, times(space.divergence, moved)], [share * dt, B(sum([1, p[0]], [-1, p[1]]))])
      const rates = (order === 1 ? [1, -1] : [1.5, -2, 0.5]).map((weight, j) => [weight / dt, u[j]])
      const momentum = sum(...rates, [1, R(u[0])], [1, push(p[0])])
      largest.continuity = Math.max(largest.continuity, vectors.maxAbs(continuity))
      largest.momentum = Math.max(largest.momentum, vectors.maxAbs(momentum))
    }
    return largest
  })
}

test.each([
  ["velocityCorrectionBdf1U1P1", 1, 1],
  ["velocityCorrectionBdf2U1P1", 2, 2 / 3],
])("%s satisfies momentum, and the perturbed continuity equation (19)", async (name, order, share) => {
  const { continuity, momentum } = await residuals(name, order, share)
  expect(continuity).toBeLessThan(1e-14)
  expect(momentum).toBeLessThan(1e-12)
})

test("with δt for 2δt/3, as it is printed, (19b) does not hold for BDF2", async () => {
  expect((await residuals("velocityCorrectionBdf2U1P1", 2, 1)).continuity).toBeGreaterThan(1e-4)
})

test("pressure correction does not satisfy momentum", async () => {
  expect((await residuals("pressureCorrectionBdf1", 1, 1)).momentum).toBeGreaterThan(1e-3)
})

test.each([0, 1].flatMap((q) => [0, 1].flatMap((p) => [1e-3, 0.1, 0.3].map((dt) => [q, p, dt]))))(
  "backward Euler with q = %i and p = %i has its energy identity at δt = %f",
  (q, p, dt) =>
    withPlan(flow, bare(`velocityCorrectionBdf1U${q}P${p}`), { expectedStep: dt }, (plan) => {
      const { sum, times, R, B, copy } = algebraOf(plan)
      const { velocity, pressure, toolkit } = plan.space
      const squared = (u) => velocity.inner(u, u)
      for (let step = 0; step < 4; step++) {
        const [old, oldPressure] = [plan.velocity, plan.pressure()].map((it) => copy(it.past(1)))
        plan.step(dt)
        const [u, newPressure] = [plan.velocity.past(1), plan.pressure().past(1)]
        const terms = [
          squared(u) - squared(old),
          squared(sum([1, u], [dt, R(u)], [-q * dt, R(old)], [-1, old])),
          2 * dt * viscosity * velocity.pair(times(toolkit.diffusion(velocity), u), u),
          dt ** 2 * (squared(R(u)) - q * squared(R(old))),
          2 * dt ** 2 * pressure.pair(B(sum([1, newPressure], [-p, oldPressure])), newPressure),
        ]
        expect(Math.abs(terms.reduce((total, term) => total + term)) / squared(old)).toBeLessThan(1e-13)
      }
    }),
)
