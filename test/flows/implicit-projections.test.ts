// An implicit projection is solved for by GMRES, or as a further unknown. Both ways must give the same flow.

import { Boundary, Domain, Fem, Flow, Plugin, Scheme, Stabilizer, Stage, Time } from "leray"
import { expect, test } from "vitest"
import { each, withPlan } from "../support/runs.ts"
import { graded } from "../support/stabilized.ts"

const dt = 0.01
const coupled = Scheme.step(Stage.solveCoupled())
const split = Scheme.step(
  Stage.predictVelocity(),
  Stage.solvePressureIncrement(),
  Stage.correctVelocity(),
  Stage.updatePressure(),
)

function cavity(length: number, speed: number) {
  const top = Boundary.velocity(({ x }) => [speed * Math.sin((Math.PI * x) / length) ** 2, 0])
  const domain = Domain.box({ size: [length, length], cells: [8, 8], stretch: { y: graded } })
  return Flow.make({ domain, viscosity: 0.01 * length * speed, boundaries: { top }, otherwise: Boundary.wall() })
}

/** The pressure is free up to a constant. The first entry of the velocity is on a wall. */
const levelled = (history) => [...history.past(1)].map((value, _, all) => value - all[0])

/** The fields after 20 steps, and how often a projection was applied. Without its factors, only GMRES can solve it. */
function run({ stabilizer, step, space = Fem.q1q1(), length = 1, speed = 1 }, hasFactors: boolean) {
  let products = 0
  function watched(term) {
    const { form } = term
    if (!form.deferred) return term
    const add = (...given) => (products++, form.add(...given))
    return { ...term, form: Object.assign(Object.create(form), { add }, hasFactors ? {} : { factors: undefined }) }
  }
  const plugin = Plugin.stabilizer({ ...stabilizer, build: (context) => stabilizer.build(context).map(watched) })
  const scheme = Scheme.on(space).pipe(Scheme.time(Time.euler()), Scheme.stabilizer(plugin), step)
  const size = (dt * length) / speed
  return withPlan(cavity(length, speed), scheme, { expectedStep: size }, (plan) => {
    for (let k = 0; k < 20; k++) plan.step(size)
    return { products, fields: [plan.velocity, plan.pressure()].map(levelled) }
  })
}

const { pressureGradientProjection: gradient, orthogonalSubscales: subscales } = Stabilizer

test.each([
  { name: "a weighted projection", stabilizer: gradient(), step: coupled },
  { name: "a lumped one", stabilizer: gradient({ mass: "lumped", weighting: "plain" }), step: coupled },
  { name: "other units", stabilizer: gradient({ weighting: "plain" }), step: coupled, length: 1e4, speed: 1e-7 },
  { name: "orthogonal subscales", stabilizer: subscales(), step: coupled },
  { name: "the same term by term", stabilizer: subscales({ termByTerm: true }), step: coupled },
  { name: "elements of unequal order", stabilizer: subscales(), step: coupled, space: Fem.p2p1() },
  { name: "a Poisson equation", stabilizer: gradient({ tau: 1 }), step: split },
])("$name: the extended matrix gives the flow of GMRES, with less than half the products", async (setting) => {
  const [iterated, extended] = await each([false, true], (hasFactors) => run(setting, hasFactors))
  iterated.fields.forEach((field, k) => {
    const gaps = field.map((value, i) => Math.abs(value - extended.fields[k][i]))
    expect(Math.max(...gaps) / Math.max(...field.map(Math.abs))).toBeLessThan(1e-8)
  })
  expect(extended.products / iterated.products).toBeLessThan(0.5)
})
