// Turns the terms of a stabilizer into terms of the equations.

import { lazy, type LocalFluctuation, type PointOperand, type Source, type Term, type TermContext } from "@leray/core"
import { pairingsOf, type Pairing } from "./operands.ts"
import { projector, type Projection } from "./projection.ts"
import { isResidual, type StabilizerTerm } from "./term.ts"
import { makeWeighted, type Weighted } from "./weights.ts"

/** A term, as far as it depends on its operator. */
type Piece = Pick<Term, "form" | "known" | "store" | "rule">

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
function residualPieces(context: TermContext, weighted: Weighted, term: StabilizerTerm, pairing: Pairing): Piece[] {
  const { clock, problem, space } = context
  const weights = weighted.weights(term.weight)

  function force(test: number): Source | undefined {
    const add = problem.force && weighted.forms.source(pairing.tests[test], weights, problem.force)
    return add && ((scale, load) => add(weighted.time, scale, load))
  }

  const value: PointOperand = { layout: space.velocity, take: "value" }
  const inertia = (clock.formula.steady ? [] : pairing.tests).map((test): Piece => {
    return { form: weighted.forms.form([[test, value]], weights), rule: ofDerivative }
  })
  return [...blocks(weighted, term, [pairing], force).map((piece) => ({ ...piece, rule: ofImplicit })), ...inertia]
}

function implicitPieces({ tests, trials }: Pairing, projection: Projection): Piece[] {
  return tests.flatMap((_, i) => trials.map((_trial, j) => ({ form: projection.implicit(i, j) })))
}

function sumOf(sources: readonly Source[]): Source {
  return (scale, load) => sources.forEach((source) => source(scale, load))
}

/** The terms of the equations, for the stabilizer `owner`. */
export function buildTerms(context: TermContext, owner: string, terms: readonly StabilizerTerm[]): Term[] {
  const groups = (kind: LocalFluctuation) => lazy(() => makeWeighted(context, owner, kind))
  const kinds = { none: groups("none"), patch: groups("patch"), "nodal-filter": groups("nodal-filter") }
  const project = lazy(() => projector(context, kinds.none()))

  function piecesOf(term: StabilizerTerm, weighted: Weighted, pairings: readonly Pairing[]): Piece[] {
    const { operator, weight, fluctuation } = term
    if (isResidual(operator)) return residualPieces(context, weighted, term, pairings[0])
    if (typeof fluctuation === "string") return blocks(weighted, term, pairings)
    const projections = pairings.map((pairing) => project()(pairing, weight, fluctuation))
    if ((fluctuation.timing ?? "implicit") !== "implicit") {
      const [first, ...rest] = blocks(weighted, term, pairings, (k) => sumOf(projections.map((it) => it.known(k))))
      const store = projections[0].store && (() => projections.forEach((it) => it.store!()))
      return [{ ...first, store }, ...rest]
    }
    return [...blocks(weighted, term, pairings), ...pairings.flatMap((it, k) => implicitPieces(it, projections[k]))]
  }

  return terms.flatMap((term) => {
    const pairings = term.weight === 0 ? [] : pairingsOf(term.operator, context)
    if (pairings.length === 0) return []
    const weighted = kinds[typeof term.fluctuation === "string" ? term.fluctuation : "none"]()
    const common = { weight: 1, treatment: "implicit", carry: weighted.carry } as const
    return piecesOf(term, weighted, pairings).map((piece) => ({ ...piece, ...common }))
  })
}
