// Random compositions: a scheme of the catalogue, or a bare space, with parts put in at random. Most make no sense.

import fc from "fast-check"
import { catalogue, Convection, findScheme, findSpace, Poisson, Scheme, Solver, Stabilizer } from "leray"
import { Stage, Time, Viscosity } from "leray"

const namesIn = (group, ...but) => fc.constantFrom(...Object.keys(group).filter((name) => !but.includes(name)))
const spaces = fc.constantFrom(...new Set(catalogue.flatMap((entry) => entry.spaces)))
const solvers = { ...Poisson, ...Solver }
const stages = fc.array(namesIn(Stage, "repeat"), { minLength: 1, maxLength: 4 })
const treatments = fc.constantFrom("explicit", "extrapolated", "linearized", "lagged", "trapezoidal", "newton")
const formulas = fc.constantFrom(["euler"], ["theta", 0.5], ["bdf", 2], ["bdf", 3], ["rk3"], ["leapfrog"], ["steady"])
const steps = fc.constantFrom(
  ["predictVelocity", "solvePressureIncrement", "correctVelocity", "updatePressure"],
  ["predictVelocity", "project"],
  ["solveCoupled"],
)

const part = fc.oneof(
  fc.tuple(fc.constant("time"), formulas),
  fc.tuple(fc.constant("convection"), fc.constantFrom("skew", "advective", "divergence", "onGrid"), treatments),
  fc.tuple(fc.constant("viscosity"), namesIn(Viscosity)),
  fc.tuple(fc.constant("stabilizer"), namesIn(Stabilizer, "fromTerms")),
  fc.tuple(
    fc.constant("solver"),
    fc.constantFrom("poisson", "momentum", "mass", "scalar", "coupled"),
    namesIn(solvers, "firstThatFits", "ifSmall"),
  ),
  fc.tuple(fc.constantFrom("step", "loop", "initial", "output"), fc.oneof(steps, stages)),
  fc.tuple(fc.constant("extend"), steps, stages),
  fc.tuple(fc.constant("space"), spaces),
)

const stagesOf = (names) => names.map((name) => Stage[name]())
const makers = {
  time: ([name, ...options]) => Scheme.time(Time[name](...options)),
  convection: (name, treatment) => Scheme.operator(Convection[name]({ treatment })),
  viscosity: (name) => Scheme.operator(Viscosity[name]()),
  stabilizer: (name) => Scheme.stabilizer(Stabilizer[name]()),
  solver: (slot, name) => Scheme.solver(slot, solvers[name]()),
  step: (names) => Scheme.step(...stagesOf(names)),
  loop: (names) => Scheme.step(Stage.repeat({ times: 2 }, ...stagesOf(names))),
  extend: (names, more) => Scheme.step(...stagesOf([...names, more[0]])),
  initial: (names) => Scheme.initial(...stagesOf(names)),
  output: (names) => Scheme.output(...stagesOf(names)),
  space: (name) => Scheme.space(findSpace(name)),
}

/** The description of a scheme of the catalogue, on one of its spaces. */
export const catalogueCases = fc
  .constantFrom(...catalogue.flatMap(({ id, spaces: own }) => own.map((space) => ({ id, space }))))
  .map((pair) => ({ ...pair, parts: [] }))

/** The description of a composition. */
export const compositionCases = fc
  .tuple(
    fc.oneof(catalogueCases, fc.record({ space: fc.oneof(spaces, fc.constantFrom("mac", "wavelet", "p2p1")) })),
    fc.tuple(formulas, steps),
    fc.array(part, { minLength: 1, maxLength: 3 }),
    fc.boolean(),
  )
  .map(([{ id, space }, [formula, step], parts, unchecked]) => {
    const bare = Object.entries({ time: formula, step })
    return { id, space, parts: id ? parts : [...bare, ...parts], unchecked }
  })

/** The scheme of a description. */
export function schemeOf({ id, space, parts, unchecked }) {
  const start = id ? findScheme(id).make(findSpace(space)) : Scheme.on(findSpace(space))
  const scheme = parts.reduce((sum, [kind, ...options]) => sum.pipe(makers[kind](...options)), start)
  return unchecked ? scheme.pipe(Scheme.unchecked("it is drawn at random")) : scheme
}
