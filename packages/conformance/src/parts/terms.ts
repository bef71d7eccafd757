// The checkers of operators and stabilizers.

import type { Layout, OperatorPlugin, SpacePlugin, StabilizerPlugin, Term, Vector } from "@leray/core"
import * as Effect from "effect/Effect"
import type { Check } from "../check.ts"
import { atLeast, atMost, skipped, type Finding } from "../result.ts"
import { boxesBySide } from "./boxes.ts"
import { eigenvalues, matrixOfTerms } from "./dense.ts"
import { gap, onBench, onEach, type Bench, type Host } from "./host.ts"
import { infSup } from "./inf-sup.ts"
import { interpolant, loadOf, noSquare, smooth, squareFor, vanishes, type Formula } from "./smooth.ts"

/** A host with an operator or a stabilizer on it. */
export interface TermHost extends Host {
  readonly plugin: OperatorPlugin | StabilizerPlugin
  /** The terms that the plugin built last. */
  terms(): readonly Term[]
}

/** Puts a plugin on a space. */
export function termHost(plugin: TermHost["plugin"], space: SpacePlugin): TermHost {
  let terms: readonly Term[] = []
  const keep = (built: readonly Term[]): readonly Term[] => (terms = built)
  const build: typeof plugin.build = (context) => {
    const built = plugin.build(context)
    return Effect.isEffect(built) ? Effect.map(built, keep) : keep(built)
  }
  return { space, plugin, parts: [{ terms: { ...plugin, build } }], terms: () => terms }
}

const roundOff = 1e-11

/** The terms of one equation, carried by a velocity. Those that belong to the step alone are left out. */
function carried(host: TermHost, layout: Layout, velocity: Vector): Term[] {
  const ofEquations = host.terms().filter(({ rule }) => rule?.kind !== "step")
  const terms = ofEquations.filter(({ form }) => form.row === layout && form.column === layout)
  for (const term of terms) term.carry?.(velocity, 0)
  return terms
}

/** Σ weight (A u, v), over the terms of both equations, for smooth fields that `move` may rearrange. */
function functional(host: TermHost, bench: Bench, move = (formula: Formula): Formula => formula): number {
  const { velocity, pressure } = bench.space
  const u = interpolant(bench, velocity, move(smooth.velocity))
  const p = interpolant(bench, pressure, move(smooth.pressure))
  const value = (layout: Layout, trial: Vector, test: Vector): number =>
    carried(host, layout, u).reduce(
      (sum, term) => sum + term.weight * layout.pair(bench.apply(term.form, trial), test),
      0,
    )
  return value(velocity, u, interpolant(bench, velocity, move(smooth.test))) + value(pressure, p, p)
}

/** (f, v) for the same test function. */
function tested(bench: Bench, formula: Formula): number {
  const { velocity } = bench.space
  return velocity.pair(loadOf(bench, velocity, formula), interpolant(bench, velocity, smooth.test))
}

const continuous: Readonly<Record<string, Formula>> = { convection: smooth.convection, viscosity: smooth.viscosity }

const operatorConsistency: Check<TermHost> = {
  name: "consistency",
  run(host) {
    const { role } = host.plugin
    if (!Object.hasOwn(continuous, role)) return skipped(`No continuous operator is known for the role "${role}".`)
    const error = (bench: Bench): number => gap(functional(host, bench), tested(bench, continuous[role]))
    return vanishes(host, error, `the errors against the continuous ${role}`)
  },
}

const stabilizerConsistency: Check<TermHost> = {
  name: "consistency",
  run: (host) =>
    vanishes(
      host,
      (bench) => Math.abs(functional(host, bench) / tested(bench, smooth.viscosity)),
      "its sizes on a smooth flow",
    ),
}

/** A form's own statements are what solvers go by, so they must be true. */
function statementErrors(host: TermHost, bench: Bench): number[] {
  const carrier = bench.random(bench.space.velocity)
  const terms = [bench.space.velocity, bench.space.pressure].flatMap((layout) => carried(host, layout, carrier))
  return terms.flatMap(({ form }) => {
    const { row } = form
    const [a, b] = [bench.random(row), bench.random(row)]
    const load = bench.apply(form, a)
    const scale = bench.norm(row, load)
    const errors = form.symmetric ? [gap(row.pair(load, b), row.pair(bench.apply(form, b), a), scale)] : []
    if (form.ignoresConstants && row.floating) {
      errors.push(gap(bench.norm(row, bench.apply(form, bench.zeros(row).fill(1))), 0, scale))
    }
    form.add(a, -1, load)
    return [...errors, gap(bench.norm(row, load), 0, scale)]
  })
}

const statements: Check<TermHost> = {
  name: "symmetry",
  async run(host) {
    const errors = await onEach(host, Object.values(boxesBySide()).flat(), (bench) => statementErrors(host, bench))
    if (errors.length === 0) return noSquare(host)
    return atMost(
      Math.max(0, ...errors.flat()),
      roundOff,
      "its forms are as symmetric as they say, and add as they set",
    )
  },
}

const swap =
  (formula: Formula): Formula =>
  ({ x, y }) =>
    formula({ x: y, y: x }).toReversed()

const mirror: Check<TermHost> = {
  name: "mirror",
  run(host) {
    const flow = squareFor(host, 8)
    if (!flow) return noSquare(host)
    return onBench(host, flow, (bench) => {
      const [plain, swapped] = [functional(host, bench), functional(host, bench, swap)]
      const scale = Math.abs(plain) + Math.abs(tested(bench, smooth.viscosity))
      return atMost(gap(plain, swapped, scale), 1e-9, "the change when x and y trade places")
    })
  },
}

/** The spectrum of the terms' symmetric part, over the size of their matrix. */
async function work(host: TermHost, judge: (least: number, largest: number) => Finding): Promise<Finding> {
  const flow = squareFor(host, 4) ?? squareFor(host, 8)
  if (!flow) return noSquare(host)
  return onBench(host, flow, (bench) => {
    const { velocity, pressure } = bench.space
    const carrier = bench.random(velocity)
    const blocks = [velocity, pressure]
      .map((layout) => carried(host, layout, carrier))
      .filter((terms) => terms.length > 0)
    const values = blocks.flatMap((terms) => {
      const matrix = matrixOfTerms(bench, terms)
      return eigenvalues(matrix).map((value) => value / (matrix.norm("frobenius") || 1))
    })
    return judge(Math.min(0, ...values), Math.max(0, ...values))
  })
}

const dissipates = (host: TermHost): Promise<Finding> =>
  work(host, (least) => atLeast(least, -roundOff, "the least eigenvalue: no field may gain energy"))

const operatorEnergy: Check<TermHost> = {
  name: "energy",
  run(host) {
    if (host.plugin.role === "viscosity") return dissipates(host)
    if (!host.plugin.provides?.includes("skew-symmetric")) return skipped('It does not provide "skew-symmetric".')
    return work(host, (least, largest) => atMost(Math.max(-least, largest), roundOff, "its work, for any carrier"))
  },
}

/** The checks of an operator. */
export const operatorChecks: readonly Check<TermHost>[] = [operatorConsistency, statements, mirror, operatorEnergy]

/** The checks of a stabilizer. */
export const stabilizerChecks: readonly Check<TermHost>[] = [
  stabilizerConsistency,
  { name: "sign", run: dissipates },
  statements,
  mirror,
  {
    name: "inf-sup",
    run: (host) =>
      host.plugin.provides?.includes("stable-pressure")
        ? infSup(host, true)
        : skipped('It does not provide "stable-pressure".'),
  },
]
