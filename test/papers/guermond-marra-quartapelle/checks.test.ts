// The values are an independent implementation's.

import { Domain, Fem, Flow, Monitor, Plugin, Scalar, Scheme, Schemes, Stage } from "leray"
import { Matrix, SingularValueDecomposition } from "ml-matrix"
import { describe, expect, it } from "vitest"
import { swingingVortex } from "../../../pipelines/guermond-marra-quartapelle/manufactured.ts"
import { disc, hill, rotation } from "../../../pipelines/guermond-marra-quartapelle/rotation.ts"
import { each, run, withPlan } from "../../support/runs.ts"
import { expectNear, gradientError, largestOver, ownUnits, stabilized } from "./support.ts"

describe("the operators", () => {
  it.each([
    { name: "p1", power: 2, nodes: 25, rank: 16, subgrid: 0.01104854346, shock: 0.09116708398 },
    { name: "p2", power: 3, nodes: 81, rank: 56, subgrid: 5.179004745e-4, shock: 0.02051757653 },
  ])("on $name have the paper's filter and cell sizes", ({ name, power, nodes, rank, subgrid, shock }) => {
    const u = { diffusivity: 0, initial: ({ x }) => x ** power, otherwise: Scalar.flux(0) }
    const domain = Domain.box({ size: [1, 1], cells: [4, 4] })
    const flow = Flow.make({ domain, equations: "transport", scalars: { u } })
    const scheme = Schemes.subgridAdvectionShock(Fem[name](), { viscosity: 1, shock: 1, speed: 1 })
    return withPlan(flow, scheme.pipe(Scheme.initial()), { expectedStep: 1 }, ({ arena, scalars, space, velocity }) => {
      const [{ balance, field }] = scalars
      const [b, c] = ["implicit", "explicit"].map((kind) => balance.terms.find((term) => term.treatment === kind))
      b.carry(velocity.past(1), 0)
      const [x, load] = [arena.vector(nodes), arena.vector(nodes)]
      const energy = ({ form }) => (form.set(field.past(1), 1, load), field.layout.pair(load, field.past(1)))
      expectNear([energy(b), energy(c)], [subgrid, shock], 1e-9)

      const { coarsen } = space.toolkit.weakForms.onPatches(field.layout)
      const matrixOf = (apply) => new Matrix(Array.from(x, (_, k) => ((x.fill(0)[k] = 1), [...apply()]))).transpose()
      const P = matrixOf(() => (coarsen(x), x))
      const B = matrixOf(() => (b.form.set(x, 1, load), load))
      const F = Matrix.eye(nodes).sub(P)
      expect(F.mmul(F).sub(F).norm("frobenius")).toBeLessThan(1e-12)
      expect(B.mmul(P).norm("frobenius")).toBeLessThan(1e-12)
      for (const matrix of [F, B]) {
        expect(new SingularValueDecomposition(matrix).diagonal.filter((value) => value > 1e-10)).toHaveLength(rank)
      }
    })
  })
})

describe("the manufactured flow", () => {
  const steps = [0.1, 0.05, 0.025]

  it("has second order in time", async () => {
    const errors = await each(steps, (dt) => largestOver(swingingVortex(16), stabilized, dt, 1.5))
    expectNear(
      errors.map(({ velocity }) => velocity),
      [8.49e-3, 2.12e-3, 5.46e-4],
      0.02,
    )
    expectNear(
      errors.map(({ pressure }) => pressure),
      [7.5e-3, 1.89e-3, 4.74e-4],
      0.02,
    )
  })

  it("is over three times as rough without the subgrid viscosity", async () => {
    const [subgrid, plain] = await each([stabilized, Schemes.rotationalGalerkin(Fem.p2p1())], async (scheme) => {
      return (await largestOver(swingingVortex(8), scheme, 0.005, 1.5, gradientError)).gradient
    })
    expectNear([subgrid, plain], [3.95e-2, 1.56e-1], 0.02)
    expect(plain / subgrid).toBeGreaterThan(3)
  })

  it.each([
    [true, [2.02e-2, 7.79e-3, 2.53e-3]],
    [false, [4.13e-2, 1.47e-2, 4.73e-3]],
  ])("has its pressure errors at ν = 1, with the rotational term: %s", async (rotational, expected) => {
    const stages = [Stage.predictWithPressureHistory(), Stage.solvePressureIncrement(), Stage.deferCorrection()]
    const scheme = rotational ? stabilized : stabilized.pipe(Scheme.step(...stages, Stage.updatePressure()))
    const errors = await each(steps, (dt) => largestOver(swingingVortex(16, 1), scheme, dt, 1))
    expectNear(
      errors.map(({ pressure }) => pressure),
      expected,
      0.02,
    )
  })

  const processed = (degree) => stabilized.pipe(Scheme.output(Stage.postProcessPressure({ degree })))

  it.each([
    [0.1, [5.66e-3, 1.74e-3, 1.61e-3]],
    [0.01, [1.35e-4, 2.22e-4, 5.28e-5]],
  ])("gains from post-processing at dt = %d, which is never fed back", async (dt, expected) => {
    const monitors = { pressure: Monitor.pressure([0.3, 0.6]) }
    const runs = await each([stabilized, processed(1), processed(2)], (scheme) => {
      return run({ flow: swingingVortex(16), scheme, dt, until: 1, monitors })
    })
    expectNear(
      runs.map(({ summary }) => summary.errors.pressure),
      expected,
      0.02,
    )
    for (const { summary, fields } of runs) {
      expect(summary.errors.velocity).toBe(runs[0].summary.errors.velocity)
      expect(summary.monitors.pressure).toBeCloseTo(fields.pressure.at([0.3, 0.6]), 12)
    }
  })

  it("needs the vorticity on the sides to post-process a viscous flow", async () => {
    const options = { flow: swingingVortex(16, 1), dt: 0.025, until: 1 }
    const { build, ...space } = Fem.p2p1()
    // That integral is the only term that reads `velocity`.
    function withoutVorticity(context) {
      const built = build(context)
      const rest = context.arena.vector(built.velocity.size)
      function pressureEquation(wanted) {
        const equation = built.toolkit.pressureEquation(wanted)
        return { ...equation, load: (sources, load) => equation.load({ ...sources, velocity: rest }, load) }
      }
      return Object.assign(Object.create(built), { toolkit: { ...built.toolkit, pressureEquation } })
    }
    const dropped = processed(2).pipe(Scheme.space(Plugin.space({ ...space, build: withoutVorticity })))
    const runs = await each([processed(2), dropped], (scheme) => run({ ...options, scheme }))
    expectNear(
      runs.map(({ summary }) => summary.errors.pressure),
      [1.72e-3, 0.29],
      0.02,
    )
  })
})

it.each([
  ["p1", [20, 40], [1.44e-2, 3.7e-3]],
  ["p2", [12, 24], [4.72e-3, 5.87e-4]],
])("the hill converges on %s at the element's order", async (name, discs, expected) => {
  const scheme = Schemes.subgridAdvection(Fem[name](), ownUnits)
  const runs = await each(discs, (m) => run({ flow: rotation(disc(m), hill), scheme, dt: 5e-4, until: 0.05 }))
  expectNear(
    runs.map(({ summary }) => summary.errors.u * Math.sqrt(Math.PI)),
    expected,
    0.02,
  )
})
