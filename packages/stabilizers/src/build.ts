// Turns the terms of a stabilizer into terms of the equations.

import { lazy, type Layout, type LocalFluctuation, type PointOperand, type Source, type Term } from "@leray/core"
import { pairingsOf, type Pairing } from "./operands.ts"
import { projector, type Projection } from "./projection.ts"
import type { SubjectContext } from "./subject.ts"
import { isResidual, type CellScales, type StabilizerTerm } from "./term.ts"
import { subscaleConvection } from "./subscale-advection.ts"
import { makeSubscale, rateOf, remembers, stepWeight, weightIn, type Subscale } from "./tracking.ts"
import type { SubscaleParts } from "./tracking.ts"
import { makeWeighted, type Weighted } from "./weights.ts"

/** A term, as far as it depends on its operator. */
type Piece = Partial<Term> & Pick<Term, "form">

const ofDerivative: Term["rule"] = { kind: "step", weights: ({ derivative }) => derivative }
const ofImplicit: Term["rule"] = { kind: "step", weights: ({ implicit }) => implicit }

/** One form for each block, over all the pairings. `known` gives the right side of a test operand's equation. */
function blocks(
  { forms, weights }: Weighted,
  { weight }: StabilizerTerm,
  pairings: readonly Pairing[],
  known: (test: number) => Source | undefined = () => undefined,
): Piece[] {
  const [{ tests, trials }] = pairings
  return tests.flatMap((test, i) =>
    trials.map((trial, j) => {
      const pairs = pairings.map((it) => [it.tests[i], it.trials[j]] as const)
      return { form: forms.form(pairs, weights(weight)), known: test.layout === trial.layout ? known(i) : undefined }
    }),
  )
}

/** The residual holds the time formula's own derivative, so its terms belong to the step. */
function residualPieces(context: SubjectContext, weighted: Weighted, term: StabilizerTerm, pairing: Pairing): Piece[] {
  const { clock, problem, subject } = context
  const { fieldForce } = subject
  const weights = weighted.weights(term.weight)
  const value: PointOperand = { layout: subject.field.layout, take: "value" }
  const masses = pairing.tests.map((test) => lazy(() => weighted.forms.form([[test, value]], weights)))

  function force(test: number): Source | undefined {
    const add = problem.force && weighted.forms.source(pairing.tests[test], weights, problem.force)
    if (!add && !fieldForce) return undefined
    return (scale, load) => {
      add?.(weighted.time, scale, load)
      if (fieldForce) masses[test]().add(fieldForce(weighted.time), scale, load)
    }
  }

  const inertia = (clock.formula.steady ? [] : masses).map((mass): Piece => ({ form: mass(), rule: ofDerivative }))
  return [...blocks(weighted, term, [pairing], force).map((piece) => ({ ...piece, rule: ofImplicit })), ...inertia]
}

function implicitPieces({ tests, trials }: Pairing, projection: Projection): Piece[] {
  return tests.flatMap((_, i) => trials.map((_trial, j) => ({ form: projection.implicit(i, j) })))
}

function sumOf(sources: readonly Source[]): Source {
  return (scale, load) => sources.forEach((source) => source(scale, load))
}

/** Adds a known load to the first piece of a layout's equation that acts on its own field. */
function addKnown(pieces: Piece[], layout: Layout, source: Source): void {
  const k = pieces.findIndex(({ form }) => form.row === layout && form.column === layout)
  const { known } = pieces[k]
  pieces[k] = { ...pieces[k], known: known ? sumOf([known, source]) : source }
}

/** The pieces of a term, with what its subscale adds to them. */
function trackedPieces(context: SubjectContext, given: Piece[], parts: SubscaleParts, subscale: Subscale): Piece[] {
  const { clock, space, state } = context
  const { layout } = context.subject.field
  const { term, weight, weighted, pairing } = parts
  const pieces = given.with(0, { ...given[0], finish: subscale.finish })
  if (!remembers(term, clock)) return pieces
  for (const test of pairing.tests) addKnown(pieces, test.layout, subscale.known(test))
  if (term.subscales === "explicit") {
    const velocity = state.history("velocity", space.velocity, 1)
    const { values } = weighted.weights(term.weight)
    // Half the limit of stability, at which the subscales still decay without changing their sign.
    function largestStep(): number {
      weighted.carry(velocity.past(1), clock.time)
      return values.reduce((least, tau) => (tau > 0 && tau < least ? tau : least), Infinity)
    }
    pieces[0] = { ...pieces[0], largestStep }
  }
  if (!isResidual(term.operator) || term.fluctuation !== "none") return pieces
  // This subscale is not orthogonal to the elements, so momentum keeps (∂ũ/∂t, v) = (σ s − m, v).
  addKnown(pieces, layout, subscale.knownOfRate)
  const share = { ...term, weight: (cell: CellScales) => rateOf(clock) * weightIn(weight, cell) }
  const ofRate = residualPieces(context, weighted, share, {
    ...pairing,
    tests: [{ layout, take: "value" }],
  })
  return [...pieces, ...ofRate.map((piece) => ({ ...piece, weight: -1 }))]
}

/** The terms of the equations, for the stabilizer `owner`. */
export function buildTerms(context: SubjectContext, owner: string, terms: readonly StabilizerTerm[]): Term[] {
  const groups = (kind: LocalFluctuation) => lazy(() => makeWeighted(context, owner, kind))
  const kinds = { none: groups("none"), patch: groups("patch"), "nodal-filter": groups("nodal-filter") }
  const project = lazy(() => projector(context, kinds.none()))

  const carrying: Subscale[] = []
  const isCarriedByFlow = context.problem.equations === "navier-stokes" && !context.subject.isScalar

  function piecesOf(term: StabilizerTerm, weighted: Weighted, pairings: Pairing[], projections: Projection[]): Piece[] {
    const { operator, fluctuation } = term
    if (isResidual(operator)) return residualPieces(context, weighted, term, pairings[0])
    if (typeof fluctuation === "string") return blocks(weighted, term, pairings)
    if ((fluctuation.timing ?? "implicit") !== "implicit") {
      const [first, ...rest] = blocks(weighted, term, pairings, (k) => sumOf(projections.map((it) => it.known(k))))
      const store = projections[0].store && (() => projections.forEach((it) => it.store!()))
      return [{ ...first, store }, ...rest]
    }
    return [...blocks(weighted, term, pairings), ...pairings.flatMap((it, k) => implicitPieces(it, projections[k]))]
  }

  const built = terms.flatMap((term, k): Term[] => {
    const pairings = term.weight === 0 ? [] : pairingsOf(term.operator, context)
    if (pairings.length === 0) return []
    const { fluctuation } = term
    const weighted = kinds[typeof fluctuation === "string" ? fluctuation : "none"]()
    const weight = stepWeight(owner, term, context.clock)
    const projections = typeof fluctuation === "string" ? [] : pairings.map((it) => project()(it, weight, fluctuation))
    let pieces = piecesOf({ ...term, weight }, weighted, pairings, projections)
    const carries = term.advection === "with-subscale" && isCarriedByFlow
    if (carries || remembers(term, context.clock)) {
      const name = `${context.subject.prefix}subscale ${k + 1}`
      const parts = { name, term, weight, weighted, pairing: pairings[0], projection: projections[0] }
      const subscale = makeSubscale(context, parts)
      if (carries) carrying.push(subscale)
      pieces = trackedPieces(context, pieces, parts, subscale)
    }
    return pieces.map((piece) => ({ weight: 1, treatment: "implicit", carry: weighted.carry, ...piece }))
  })
  if (carrying.length === 0) return built
  const convection = subscaleConvection(context, kinds.none(), carrying)
  const { carry } = convection
  return [...built.map((term) => (term.carry === kinds.none().carry ? { ...term, carry } : term)), convection]
}
