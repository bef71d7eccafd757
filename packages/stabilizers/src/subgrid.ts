// Subgrid viscosity and shock capturing on a two-level mesh (Guermond, Marra and Quartapelle 2006). With u′ = u − I u,
// where I interpolates on the coarse level, and h = |K|^(1/d):
//
//     b(u, v) = c Σ h_K (∇u′, ∇v′)_K  over the cells,                            (2.24)
//     c(u, v) = c Σ h_M (‖∇u′‖_M / ‖∇u‖_M) (∇u, ∇v)_M  over the patches.         (3.5)

import { Input, patchProblem, Plugin, type Flow, type Form, type Term, type Vector } from "@leray/core"
import type { SubjectContext } from "./subject.ts"
import { buildForAll, subjectsOf } from "./subjects.ts"
import type { CellScales } from "./term.ts"
import { carrierOf } from "./weights.ts"

/** The options of `Stabilizer.subgridViscosity` and `Stabilizer.shockCapturing`, whose constant c is a speed. */
export interface SubgridOptions {
  /** c over the `speed`. The default is 0.015 for subgrid viscosity; for shock capturing 0.09, or 0.06 at degree 2. */
  readonly coefficient?: number | undefined
  /** The reference speed. The default is the largest of the carrying velocity at each moment; the paper's is 1. */
  readonly speed?: number | undefined
}

function common<const Id extends string>(id: Id, options: SubgridOptions) {
  const rules = { coefficient: Input.optional(Input.nonNegative), speed: Input.optional(Input.positive) }
  Input.checkOptions(id, rules, options)
  return {
    id,
    options,
    package: "@leray/stabilizers",
    source: "Guermond, Marra and Quartapelle 2006, Comput. Methods Appl. Mech. Engrg. 195, 5857–5876",
    provides: options.coefficient === 0 ? [] : ["stable-convection"],
    requires: {
      "continuous-velocity": `${id}() needs continuous finite elements, such as Fem.p2p1(). On this space leave it out.`,
    },
    excludes: { "nodal-assembly": `${id}() works on patches, which Assembly.nodal() lacks. Leave one of them out.` },
    refuses({ axisymmetric, domain }: Flow): string | undefined {
      if (axisymmetric) return `${id}() lacks the terms of axisymmetric flow. Leave it out.`
      const problem = patchProblem(domain)
      return problem && `${id}() works on patches of cells. ${problem}`
    },
  } as const
}

/** An implicit viscosity that acts only on what the patches cannot represent. It adds to any other stabilizer. */
export function subgridViscosity(options: SubgridOptions = {}) {
  const about = common("Stabilizer.subgridViscosity", options)
  const { coefficient = 0.015, speed } = options
  const weight = coefficient && (({ width, topSpeed }: CellScales): number => coefficient * (speed ?? topSpeed) * width)
  return Plugin.stabilizer({
    ...about,
    role: "subgrid viscosity",
    summary: "Damps the part of the velocity and of each scalar that the patches cannot represent.",
    equations: ["c Σ_K h_K (∇u′, ∇v′)_K,  u′ = u less its interpolant on the patches"],
    build: (context) =>
      buildForAll(context, about.id, [{ operator: "velocity-gradient", weight, fluctuation: "nodal-filter" }]),
  })
}

function largestSpeed(velocity: Vector, dimension: number): number {
  let largest = 0
  for (let first = 0; first < velocity.length; first += dimension) {
    let square = 0
    for (let c = 0; c < dimension; c++) square += velocity[first + c] ** 2
    largest = Math.max(largest, square)
  }
  return Math.sqrt(largest)
}

function capturingTerm(context: SubjectContext, options: SubgridOptions): Term {
  const { clock, problem, space, state, subject, traits } = context
  const { layout } = subject.field
  const { coefficient = traits.order > 2 ? 0.06 : 0.09 } = options
  const patches = space.toolkit.weakForms!.onPatches(layout)
  const velocity = state.history("velocity", space.velocity, 1)
  const carrier = carrierOf(context)
  const viscosities = new Float64Array(patches.widths.length)
  const finest = patches.shortest.reduce((least, edge) => Math.min(least, edge))

  /** Calls `use` with the viscosities of each component of a field. */
  function withViscosities(field: Vector, use: (component: number) => void): void {
    const speed = options.speed ?? largestSpeed(carrier(velocity.past(1), clock.start), problem.domain.dimension)
    for (let component = 0; component < layout.reader.components; component++) {
      patches.roughness(field, component, viscosities)
      for (let k = 0; k < viscosities.length; k++) viscosities[k] *= coefficient * speed * patches.widths[k]
      use(component)
    }
  }

  const add: Form["add"] = (field, scale, load) =>
    withViscosities(field, (component) => patches.addDiffusion(field, component, viscosities, scale, load))

  /** Half the limit of forward Euler, since the viscosity itself grows with the fluctuation. */
  function largestStep(): number {
    let largest = 0
    withViscosities(subject.field.past(1), () => {
      viscosities.forEach((it, k) => (largest = Math.max(largest, it * (finest / patches.shortest[k]) ** 2)))
    })
    return 1 / (largest * space.scales.diffusion)
  }

  const set: Form["set"] = (field, scale, load) => add(field, scale, load.fill(0))
  const form = { row: layout, column: layout, symmetric: false, ignoresConstants: true, revision: 0, add, set }
  return { form, weight: 1, treatment: "explicit", largestStep }
}

/**
 * An explicit viscosity that is large only where a field is as rough as the mesh allows. It removes most overshoots at
 * a front. It limits the step, and under a backward difference formula it is of first order in time.
 */
export function shockCapturing(options: SubgridOptions = {}) {
  return Plugin.stabilizer({
    ...common("Stabilizer.shockCapturing", options),
    role: "shock capturing",
    summary: "Diffuses each component of the velocity, and each scalar, in proportion to its roughness.",
    equations: ["c Σ_M h_M (‖∇u′‖_M / ‖∇u‖_M) (∇u, ∇v)_M,  at level n"],
    build: (context) => (options.coefficient === 0 ? [] : subjectsOf(context).map((it) => capturingTerm(it, options))),
  })
}
