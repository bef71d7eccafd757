// The stabilizers and the couplings that are crossed with each other.

import { errorsOf } from "@leray/pipeline"
import { Fem, Flow, Scheme, Stabilizer, Stage, Time } from "leray"
import { takeSteps } from "../support/fields.ts"
import { each, withPlan } from "../support/runs.ts"
import { square } from "../support/vortices.ts"

const { orthogonalSubscales, pressureGradientProjection, localProjection, asgs } = Stabilizer
const weight = ({ size, speed, viscosity }) => 1 / ((4 * viscosity) / size ** 2 + (2 * speed) / size)

export const spaces = ["p1p1", "q1q1"]

/** The three families that every coupling must keep at their order. */
export const principal = [pressureGradientProjection(), orthogonalSubscales(), localProjection()]

/** The other stabilizers of the pressure. Every timing, weighting, variant and model of the subscale is in one. */
export const variants = [
  pressureGradientProjection({ timing: "lagged", weighting: "root" }),
  pressureGradientProjection({ timing: "iterated", mass: "lumped" }),
  orthogonalSubscales({ timing: "stored", weighting: "plain" }),
  orthogonalSubscales({ timing: "lagged", termByTerm: true }),
  orthogonalSubscales({ subscales: "dynamic" }),
  orthogonalSubscales({ subscales: "dynamic", timing: "iterated", advection: "with-subscale" }),
  orthogonalSubscales({ subscales: "explicit", timing: "iterated" }),
  asgs(),
  asgs({ subscales: "dynamic" }),
  asgs({ advection: "with-subscale" }),
  ...["streamline", "nodal-filter", "low-regularity", "least-squares"].map((variant) => localProjection({ variant })),
  Stabilizer.pressureLaplacian(),
  Stabilizer.fromTerms(
    { operator: "pressure-gradient", weight, fluctuation: "patch" },
    { operator: "residual-streamline", weight, fluctuation: "none" },
  ),
]

/** Those that add to any of the above, and put nothing into continuity. */
export const additions = [Stabilizer.gradDiv(), Stabilizer.subgridViscosity(), Stabilizer.shockCapturing()]

const store = Stage.storeProjections()
const loop = (...stages) => [Stage.repeat({ tolerance: 1e-6, mostPasses: 1000 }, ...stages)]
const newPressure = (rotational) => [Stage.solvePressureIncrement(), Stage.updatePressure({ rotational })]
const pressureCorrection = (form) => [Stage.predictVelocity(), ...newPressure(form), store, Stage.correctVelocity()]
const velocityCorrection = (form) => [Stage.predictExplicitly(), ...newPressure(form), Stage.solveMomentum(), store]

/** The four couplings, as the stages of a step. Storing does nothing unless the stabilizer has a stored projection. */
export const couplings = {
  monolithic: [Stage.solveCoupled(), store],
  "rotational pressure correction": pressureCorrection(true),
  "velocity correction": velocityCorrection(false),
  "predictor–corrector": loop(Stage.iterateVelocity(), Stage.iteratePressure(), store),
}

/** Those, and their other forms. */
export const allCouplings = {
  ...couplings,
  "standard pressure correction": pressureCorrection(false),
  "rotational velocity correction": velocityCorrection(true),
  "the loop of velocity correction": loop(...velocityCorrection(false)),
}

/** BDF2 with a coupling and some stabilizers. */
export const crossed = (space, coupling, ...stabilizers) =>
  stabilizers.reduce(
    (scheme, stabilizer) => scheme.pipe(Scheme.stabilizer(stabilizer)),
    Scheme.on(Fem[space]()).pipe(Scheme.time(Time.bdf(2)), Scheme.step(...allCouplings[coupling])),
  )

/** What `read` finds after some steps of a flow. */
export const after = (flow, scheme, steps, dt, read) =>
  withPlan(flow, scheme, { expectedStep: dt }, (plan) => {
    takeSteps(plan, steps, dt)
    return read(plan)
  })

const vortex = Flow.manufactured({
  domain: square(8),
  viscosity: 0.05,
  velocity: ["sin(2 x) sin(2 y + t)", "cos(2 x) cos(2 y + t)"],
  pressure: "cos(2 x) sin(y + t)",
})

/** The L² errors at t = ¼ in a vortex whose walls move, on 8², 16² and 32² cells. The step is h/2 unless it is given. */
export async function errorsInVortex(scheme, stepAt = (h) => h / 2) {
  const all = await each([8, 16, 32], (cells) => {
    const dt = stepAt(1 / cells)
    return after({ ...vortex, domain: square(cells) }, scheme, Math.round(0.25 / dt), dt, errorsOf)
  })
  return { velocity: all.map((it) => it.velocity), pressure: all.map((it) => it.pressure) }
}
