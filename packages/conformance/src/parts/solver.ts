// The checker of solvers. It hands them the equations of real spaces.

import { makeSystem, tagOf } from "@leray/core"
import type { Flow, Form, Layout, LinearSystem, SolverPlugin, Vector } from "@leray/core"
import type { Check } from "../check.ts"
import { atMost, skipped, type Finding } from "../result.ts"
import { boxesBySide } from "./boxes.ts"
import { onEach, refusal, type Bench, type Host } from "./host.ts"

/** A host with a solver on it. */
export interface SolverHost extends Host {
  readonly solver: SolverPlugin
}

/** An equation that the solver has accepted. */
interface Case {
  readonly bench: Bench
  readonly layout: Layout
  readonly system: LinearSystem
  readonly weights: readonly number[]
  readonly singular: boolean
  /** The load of a random solution, times a factor. */
  load(weights: readonly number[], factor?: number): Vector
  /** ‖load − A field‖ / ‖load‖ */
  residual(weights: readonly number[], load: Vector, field: Vector): number
}

const tolerance = 1e-8

/** The Poisson, Helmholtz, mass and convection–diffusion equations of a space, each with its weights. */
function equationsOf(bench: Bench): [name: string, forms: Form[], weights: number[]][] {
  const { velocity, pressure, toolkit } = bench.space
  const convection = toolkit.convection(velocity, "skew", { backflow: true })
  convection.carry(bench.random(velocity))
  const diffusion = toolkit.diffusion(velocity)
  return [
    ["the Poisson equation", [toolkit.diffusion(pressure)], [1]],
    ["a Helmholtz equation", [velocity.mass, diffusion], [30, 0.3]],
    ["a mass equation", [pressure.mass], [2]],
    ["a convection–diffusion equation", [velocity.mass, diffusion, convection], [30, 0.3, 1]],
  ]
}

function caseOf(bench: Bench, system: LinearSystem, forms: readonly Form[], given: readonly number[]): Case {
  const layout = forms[0].row
  return {
    bench,
    layout,
    system,
    weights: given,
    singular: layout.floating && forms.every((form) => form.ignoresConstants),
    load(weights, factor = 1) {
      const [solution, load] = [bench.random(layout), bench.zeros(layout)]
      forms.forEach((form, k) => form.add(solution, factor * weights[k], load))
      return load
    },
    residual(weights, load, field) {
      const rest = bench.zeros(layout)
      rest.set(load)
      forms.forEach((form, k) => form.add(field, -weights[k], rest))
      return bench.norm(layout, rest) / bench.norm(layout, load)
    },
  }
}

/** The largest measure over the equations that the solver takes on these flows. */
async function worst(
  host: SolverHost,
  flows: readonly Flow[],
  what: string,
  measure: (it: Case) => number[],
): Promise<Finding> {
  let reason = flows.map((flow) => refusal(host, flow)).find((message) => message !== undefined)
  const measures = await onEach(host, flows, (bench) =>
    equationsOf(bench).flatMap(([name, forms, weights]) => {
      const layout = forms[0].row
      const parts = { name, layout, forms, structures: bench.space.structures(layout, forms), solver: host.solver }
      let system: LinearSystem
      try {
        system = makeSystem(bench, parts)
      } catch (thrown) {
        if (tagOf(thrown) !== "CompositionError") throw thrown
        reason ??= (thrown as Error).message
        return []
      }
      return measure(caseOf(bench, system, forms, weights))
    }),
  )
  const all = measures.flat()
  if (all.length === 0) return skipped(reason ?? "The space has no such equation.")
  return atMost(Math.max(...all), tolerance, `${what}, in ${all.length} solves`)
}

function solved({ bench, layout, system, load, residual }: Case, weights: readonly number[], factor = 1): number {
  const [right, field] = [load(weights, factor), bench.zeros(layout)]
  system.solveHomogeneous(weights, right, field)
  return residual(weights, right, field)
}

/** With zero boundary data, and then with the flow's own. */
function residuals(it: Case): number[] {
  const { bench, layout, system, weights } = it
  const [load, field] = [it.load(weights), bench.zeros(layout)]
  layout.constrain(field, 0)
  system.solve(weights, load, field)
  return [solved(it, weights), it.residual(weights, load, field)]
}

/** A constant that is added to the packed load of a singular equation must be dropped. */
function nullSpace(it: Case): number[] {
  if (!it.singular) return []
  const { bench, layout, system, weights } = it
  const [load, field] = [it.load(weights), bench.zeros(layout)]
  const ones = bench.zeros(layout).fill(1)
  const packed = bench.arena.vector(layout.unknowns.count)
  layout.unknowns.packLoad(ones, packed)
  if (packed.some((value) => value !== packed[0])) return [solved(it, weights)]
  bench.vectors.add(ones, 1, load)
  system.solveHomogeneous(weights, ones, field)
  return [it.residual(weights, load, field)]
}

function newWeights(it: Case): number[] {
  const changed = it.weights.map((weight, k) => weight * (k === 0 ? 7 : 0.5))
  return [solved(it, it.weights), solved(it, changed), solved(it, it.weights)]
}

function inPlace(it: Case): number[] {
  const [load, field] = [it.load(it.weights), it.bench.zeros(it.layout)]
  field.set(load)
  it.system.solveHomogeneous(it.weights, field, field)
  return [it.residual(it.weights, load, field)]
}

const scales = (it: Case): number[] =>
  [1e-15, 1e15].flatMap((factor) => [
    solved(it, it.weights, factor),
    solved(
      it,
      it.weights.map((weight) => factor * weight),
    ),
  ])

/** The checks of a solver. */
export function solverChecks(): Check<SolverHost>[] {
  const bySide = boxesBySide()
  const closed = [...bySide.wall, ...bySide.periodic]
  const check = (name: string, flows: Flow[], what: string, measure: (it: Case) => number[]): Check<SolverHost> => ({
    name,
    run: (host) => worst(host, flows, what, measure),
  })
  return [
    ...Object.entries(bySide).map(([kind, flows]) =>
      check(`residual-${kind}`, flows, "the relative residual", residuals),
    ),
    check("null-space", closed, "the residual of a singular equation, whose load has a mean", nullSpace),
    check("new-weights", closed, "the residual after the matrix has changed", newWeights),
    check("in-place", closed, "the residual where load and field are one vector", inPlace),
    check("scaling", closed, "the residual with the load or the matrix times 1e±15", scales),
  ]
}
