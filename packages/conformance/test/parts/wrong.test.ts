import { expect, it } from "vitest"
import { conformPart, isFailure } from "@leray/conformance"
import { Convection, Fem, Mac, Poisson, Stabilizer, Stage, Time, Viscosity } from "leray"

const onMac = { spaces: [Mac.grid()] }
const onP1 = { spaces: [Fem.p1p1()] }

/** A plugin that builds something else. */
const altered = (plugin, change) => ({ ...plugin, build: (context) => change(plugin.build(context), context) })
const withTerms = (plugin, change) => altered(plugin, (terms) => terms.map((term) => ({ ...term, ...change(term) })))
const withFormula = (time, change) => ({ ...time, formula: { ...time.formula, ...change } })
const times = (factor, form) => ({
  ...form,
  add: (field, scale, load) => form.add(field, factor * scale, load),
  set: (field, scale, load) => form.set(field, factor * scale, load),
})

const bdf2 = Time.bdf(2)
const constantWeights = (sizes) =>
  bdf2.formula.weights(
    sizes.map(() => sizes[0]),
    0,
  )

/** It solves with the weights of its first call for ever. */
const stale = {
  ...Poisson.fft(),
  build(context) {
    let first
    const problem = Object.create(context.problem, { weights: { get: () => (first ??= [...context.problem.weights]) } })
    return Poisson.fft().build({ ...context, problem })
  },
}

const absolute = altered(Poisson.fft(), (solver) => ({
  solve: (load, field) => (load.every((value) => Math.abs(value) < 1e-9) ? field.fill(0) : solver.solve(load, field)),
}))

/** It takes a zero slope at every end. */
const wallsOnly = {
  ...Poisson.fft(),
  build(context) {
    const structure = context.problem.separable()
    const closed = (axis) =>
      axis.centring === "cell" && axis.high === "value" && axis.low === "slope" ? { ...axis, high: "slope" } : axis
    const blocks = structure.blocks.map((block) => ({ ...block, axes: block.axes.map(closed) }))
    const problem = Object.create(context.problem, { separable: { value: () => ({ ...structure, blocks }) } })
    return Poisson.fft().build({ ...context, problem })
  },
}

it.each([
  [
    "a gradient that is 1% too large",
    "adjointness",
    altered(Mac.grid(), (it) => ({ ...it, gradient: times(1.01, it.gradient) })),
  ],
  [
    "a gradient and a divergence that both have the wrong sign",
    "gradient",
    altered(Mac.grid(), (it) => ({ ...it, gradient: times(-1, it.gradient), divergence: times(-1, it.divergence) })),
  ],
  [
    "a space that claims an order too many",
    "interpolation-order",
    { ...Mac.grid(), traits: { order: 3, convection: "extrapolated" } },
  ],
  [
    "equal order that claims a stable pressure",
    "inf-sup",
    { ...Fem.p1p1(), provides: [...Fem.p1p1().provides, "stable-pressure"] },
  ],
  [
    "elements that claim an exact projection",
    "exact-projection",
    altered(Fem.p1p1(), (it) => ({ ...it, exactProjection: true })),
  ],
  [
    "a diffusion bound that is too low",
    "diffusion-bound",
    altered(Mac.grid(), (it) => ({ ...it, scales: { ...it.scales, diffusion: it.scales.diffusion / 2 } })),
  ],
  [
    "viscosity that is 2% too large",
    "consistency",
    withTerms(Viscosity.laplacian(), (term) => ({ weight: 1.02 * term.weight })),
    onMac,
  ],
  [
    "viscosity with the wrong sign",
    "energy",
    withTerms(Viscosity.laplacian(), (term) => ({ weight: -term.weight })),
    onMac,
  ],
  [
    "advective convection that claims to do no work",
    "energy",
    { ...Convection.advective(), provides: ["skew-symmetric"] },
    onP1,
  ],
  [
    "convection that claims to be symmetric",
    "symmetry",
    withTerms(Convection.skew(), ({ form }) => ({ form: { ...times(1, form), symmetric: true } })),
    onMac,
  ],
  ["a solver that keeps an old factor", "new-weights", stale, onMac],
  ["a solver with an absolute tolerance", "scaling", absolute, onMac],
  ["a solver that takes an outflow for a wall", "residual-outflow", wallsOnly, onMac],
  ["an iteration that stops early", "residual-wall", Poisson.cg({ tolerance: 1e-3, preconditioner: "none" }), onMac],
  ["BDF2 that claims third order", "implicit-order", withFormula(bdf2, { order: 3 })],
  ["BDF2 with the weights of a constant step", "variable-step-order", withFormula(bdf2, { weights: constantWeights })],
  [
    "a stability region that is too large",
    "explicit-stability",
    withFormula(Time.rk3(), { stability: { decay: 2.6, oscillation: 1 } }),
  ],
  [
    "a θ below one half",
    "implicit-stability",
    withFormula(Time.euler(), {
      weights: (sizes) => ({ ...Time.euler().formula.weights(sizes, 0), implicit: [0.4, 0.6] }),
    }),
  ],
  [
    "a stabilizer with the wrong sign",
    "sign",
    withTerms(Stabilizer.gradDiv(), (term) => ({ weight: -term.weight })),
    onP1,
  ],
  [
    "a stabilizer that does not vanish",
    "consistency",
    { ...Viscosity.laplacian(), kind: "stabilizer", role: "extra" },
    onP1,
  ],
  ["a pressure stabilizer that is far too weak", "inf-sup", Stabilizer.pressureLaplacian({ alpha: 1e-6 }), onP1],
])("%s is caught by %s", async (_what, check, part, options = {}) => {
  const failures = (await conformPart(part, options)).filter(isFailure)
  expect(failures.filter(({ measured }) => measured !== null).map((result) => result.check)).toContain(check)
})

it("gives the known inf-sup constant of P2/P1, and shows that P1/P1 has none", async () => {
  const infSup = async (space) => (await conformPart(space)).find(({ check }) => check === "inf-sup")
  expect((await infSup(Fem.p2p1())).measured).toBeCloseTo(0.366, 3)
  expect(await infSup(Fem.p1p1())).toMatchObject({ status: "lacks", measured: 0 })
})

it("never passes a part of which nothing was measured", async () => {
  const results = await conformPart(Poisson.fft(), onP1)
  expect(results[0]).toMatchObject({ status: "skipped", note: expect.stringContaining("needs the grid") })
  expect(results.at(-1)).toMatchObject({ status: "failed", note: expect.stringContaining("Name a space") })
  expect(await conformPart(Stage.predictVelocity())).toMatchObject([{ status: "failed" }])
  await expect(conformPart(Time.bdf)).rejects.toThrow(/the function bdf; it must be a plugin/)
})
