// The suite can fail. Each scheme here has one mistake, and the check that is named with it must catch that.

import { Convection, Fem, Mac, Plugin, Poisson, Ports, Scheme, Schemes, Stage, Time, TwoFluid } from "leray"
import { expect, test } from "vitest"
import { cellsOf } from "../../../two-fluid/src/cells.ts"
import { runCheck } from "../../src/check.ts"
import { prepareScheme } from "../../src/scheme/suite.ts"

const mac = Mac.grid()
const rotational = Schemes.pressureCorrectionRotational(mac)
const [predict, solve, correct] = [Stage.predictVelocity(), Stage.solvePressureIncrement(), Stage.correctVelocity()]
const update = Stage.updatePressure({ rotational: true })

/** A scheme that keeps its claims through a change. */
const spoiled = (scheme, ...changes) => scheme.pipe(...changes, Scheme.claim(Scheme.claimsOf(scheme)))
const about = { id: "Wrong.part", package: "test", summary: "A mistake." }
const extraTerms = (build) => Scheme.operator(Plugin.operator({ ...about, role: "mistake", build }))
const extraStage = (build) => Plugin.stage({ ...about, build })

function withWeights(time, weights) {
  return Scheme.time({ ...time, formula: { ...time.formula, weights: (sizes) => weights(sizes, time.formula) } })
}

function withPoisson(wrap) {
  const fft = Poisson.fft()
  return Scheme.poisson({ ...fft, build: (context) => ({ solve: wrap(fft.build(context).solve, context) }) })
}

const flipIncrement = extraStage(({ ports, vectors }) => {
  const { field } = ports.find(Ports.increment)
  return () => vectors.scale(field.next, -1, field.next)
})

const skew = Convection.skew()
const flippedConvection = { ...skew, build: (context) => skew.build(context).map((term) => ({ ...term, weight: -1 })) }

const laggedWalls = extraTerms(({ space, clock }) => {
  const { constrain } = space.velocity
  space.velocity.constrain = (field, time) => constrain(field, clock.tick > 0 ? clock.start : time)
  return []
})

const wrongWeight = withWeights(Time.bdf(2), (sizes, { weights }) => ({
  ...weights(sizes, 0),
  ...(sizes.length === 2 && { derivative: [1.5, -2.1, 0.6].map((weight) => weight / sizes[0]) }),
}))

const evenWeights = withWeights(Time.bdf(2), (sizes, { weights }) => weights(sizes.map(() => sizes[0])))

const absoluteTolerance = withPoisson((exactly, { vectors }) => (load, field) => {
  if (vectors.maxAbs(load) < 1e-9) field.fill(0)
  else exactly(load, field)
})

const inexactSolver = withPoisson((exactly, { vectors }) => (load, field) => {
  exactly(load, field)
  vectors.scale(field, 1 - 1e-5, field)
})

// The generator is seeded, but its state is outside the run.
let seed = 1
const hiddenState = withPoisson((exactly, { vectors }) => (load, field) => {
  exactly(load, field)
  seed = (seed * 48271) % 2147483647
  vectors.scale(field, 1 + (1e-13 * seed) / 2147483647, field)
})

const undeclaredState = extraStage(({ space, state, vectors }) => {
  const velocity = state.history("velocity", space.velocity, 1)
  let passes = 0
  return () => vectors.scale(velocity.next, 1 + 1e-15 * passes++, velocity.next)
})

const meddlingOutput = extraStage(({ space, state, vectors }) => {
  const velocity = state.history("velocity", space.velocity, 1)
  return () => vectors.scale(velocity.past(1), 1 - 1e-14, velocity.past(1))
})

const numericalViscosity = extraTerms(({ space }) => [
  { form: space.toolkit.diffusion(space.velocity), weight: space.scales.spacing / 2, treatment: "implicit" },
])
const slightDrag = extraTerms(({ space }) => [{ form: space.velocity.mass, weight: 1e-5, treatment: "extrapolated" }])

const scaledFractions = (factor) =>
  extraStage((context) => () => {
    const { fraction, changed } = cellsOf(context)
    context.vectors.scale(fraction, factor, fraction)
    changed("everywhere")
  })

/** FastP* with these stages between the interface's move and the prediction. */
function twoFluidsWith(...stages) {
  const momentum = [Stage.predictVelocity({ pressure: "none" }), TwoFluid.splitPressure()]
  return spoiled(Schemes.fastpStar(mac), Scheme.step(TwoFluid.advectInterface(), ...stages, ...momentum))
}

const claiming = (scheme, claims) => scheme.pipe(Scheme.claim(claims))
const firstOrderStart = [Scheme.initial(Stage.projectInitialVelocity()), Scheme.startup(1, predict, solve, update)]
const noRotation = Scheme.step(predict, solve, correct, Stage.updatePressure())
const explicit = Scheme.operator(Convection.skew({ treatment: "explicit" }))
const kinetic = { kind: "kinetic", equations: "stokes" }

const mistakes = [
  [
    "a flipped correction",
    "solenoidal",
    spoiled(rotational, Scheme.step(predict, solve, flipIncrement, correct, update)),
  ],
  ["flipped convection", "convergence", spoiled(rotational, Scheme.operator(flippedConvection))],
  ["a missing rotational term", "wall-pressure-order", spoiled(rotational, noRotation), { quick: false }],
  ["a lagged boundary value", "time-order", spoiled(rotational, laggedWalls)],
  ["a first-order start", "time-order", spoiled(Schemes.consistentSplitting(mac), ...firstOrderStart)],
  ["a wrong BDF weight", "convergence", spoiled(rotational, wrongWeight)],
  ["BDF weights for even steps only", "variable-step", spoiled(rotational, evenWeights), { strict: true }],
  ["BDF1 that claims order 2", "time-order", spoiled(rotational, Scheme.time(Time.bdf(1)))],
  ["an absolute tolerance", "scaling", spoiled(rotational, absoluteTolerance)],
  ["an inexact solver", "continuity", spoiled(rotational, inexactSolver)],
  ["hidden random state", "repeatability", spoiled(rotational, hiddenState)],
  ["output that changes the velocity", "repeatability", spoiled(rotational, Scheme.output(meddlingOutput))],
  [
    "state that is not declared",
    "resume",
    spoiled(rotational, Scheme.step(predict, solve, correct, undeclaredState, update)),
  ],
  ["first-order numerical viscosity", "space-order", spoiled(rotational, numericalViscosity)],
  ["a slight drag", "exactness", claiming(rotational.pipe(slightDrag), { exact: true })],
  ["explicit convection under an energy law", "energy-law", spoiled(Schemes.chorin(Fem.p2p1()), explicit)],
  ["an energy law without its pressure", "energy-law", claiming(Schemes.vanKan(mac), { energy: kinetic })],
  ["a leaking drop", "volume", twoFluidsWith(scaledFractions(1 - 1e-9), TwoFluid.findCurvature())],
  ["overfull cells", "bounds", twoFluidsWith(scaledFractions(1 + 1e-13), TwoFluid.findCurvature())],
  ["a curvature that is 5% off", "static-drop", twoFluidsWith(TwoFluid.findCurvature({ imposed: 4.2 }))],
  ["a false claim of rest", "at-rest", claiming(Schemes.chorin(mac), { atRest: true })],
  ["a false claim of stability", "large-steps", claiming(rotational, { stable: "navier-stokes" })],
  ["a false claim of bounded state", "bounded-state", claiming(Schemes.gauge(mac), { boundedState: true })],
  ["too high a splitting order", "splitting-error", claiming(Schemes.chorin(mac), { splittingOrder: 2 })],
  ["too high a pressure order", "pressure-time-order", claiming(Schemes.chorin(mac), { pressureTimeOrder: 2 })],
  [
    "a pressure order that holds on coarse grids only",
    "viscous-pressure-order",
    claiming(Schemes.pressureCorrectionStandard(mac), { pressureTimeOrder: 2 }),
    { quick: false },
  ],
  ["a lack that it does not have", "at-rest", claiming(rotational, { lacks: { atRest: "No reason." } })],
  [
    "a bound on its order that it does not have",
    "higher-time-order",
    claiming(rotational, { timeOrder: 1, lacks: { higherTimeOrder: "No reason." } }),
    { quick: false },
  ],
]

/** Registers a test for each mistake that the quick suite catches, or for each that takes the whole one. */
export function testMistakes(quick: boolean): void {
  const chosen = mistakes.filter(([, , , options]) => (options === undefined) === quick)
  for (const [mistake, name, scheme, options = { quick }] of chosen) {
    test(`${mistake} fails ${name}`, async () => {
      const { trial, checks } = prepareScheme(scheme, options)
      const check = checks.find((candidate) => candidate.name === name)
      const finding = await runCheck(check, trial)
      // A check that throws fails too, but measures nothing.
      expect(finding, finding.note).toMatchObject({ status: "failed", measured: expect.any(Number) })
    })
  }
}
