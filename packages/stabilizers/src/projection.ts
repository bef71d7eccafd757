// The projected part of a term with a global fluctuation. With R the trial operator, T the test operator, N the
// basis without boundary conditions and three weights a, b, c, it is −Tᵀa N ξ, where Nᵀb N ξ = Nᵀc R (u, p).

import { CompositionError, lazy } from "@leray/core"
import type { Form, GroupWeights, Layout, PointOperand, Source, TermContext, Vector } from "@leray/core"
import type { Pairing } from "./operands.ts"
import type { SubjectContext } from "./subject.ts"
import type { GlobalProjection, StabilizerWeight } from "./term.ts"
import type { Weighted } from "./weights.ts"

/** The powers of τ that are a, b and c: Codina 2008 (13); Codina et al. 2001 (12); Codina and Blasco 2000 (12). */
const powers = { weighted: [1, 1, 1], plain: [1, 0, 0], root: [0.5, 0, 0.5] }

/** field = mass⁻¹ load */
type InvertMass = (load: Vector, field: Vector) => void

/** The projection of one pairing. */
export interface Projection {
  /** The part of a test operand and a trial operand, as a form that is known by its action. */
  implicit(test: number, trial: number): Form
  /** What the projection of known fields puts on the right side of a test operand's equation. */
  known(test: number): Source
  /** The operand that evaluates a projected field. */
  readonly value: PointOperand
  /** Whether it is orthogonal in the product that τ weights. */
  readonly isOrthogonal: boolean
  /** The projected field of the newest level or, if it lags, of the last. */
  field(): Vector
  /** The projected field whose moments a function adds up. */
  solve(addMoments: (load: Vector) => void): Vector
  /** Projects the new fields, and publishes the result. Only a stored projection has it. */
  readonly store: (() => void) | undefined
}

function rowSumInverse({ arena, vectors }: TermContext, mass: Form): InvertMass {
  const ones = arena.vector(mass.row.size).fill(1)
  const inverse = arena.vector(mass.row.size)
  let madeAt = NaN
  return (load, field) => {
    if (madeAt !== mass.revision) {
      mass.set(ones, 1, inverse)
      for (let i = 0; i < inverse.length; i++) inverse[i] = inverse[i] === 0 ? 0 : 1 / inverse[i]
    }
    madeAt = mass.revision
    vectors.multiply(field, load, inverse)
  }
}

/** Solves again only for a new load. Momentum and continuity ask for the same projection one after the other. */
function remembering({ arena }: TermContext, mass: Form, invert: InvertMass): (load: Vector) => Vector {
  const [last, field] = [arena.vector(mass.row.size), arena.vector(mass.row.size)]
  let madeAt = NaN
  return (load) => {
    let same = 0
    while (same < load.length && load[same] === last[same]) same++
    if (same < load.length || madeAt !== mass.revision) invert(load, field)
    last.set(load)
    madeAt = mass.revision
    return field
  }
}

/** The field of a layout that a lagged or iterated projection reads. */
function knownField({ clock, space, state, subject }: SubjectContext, layout: Layout, iterated: boolean): () => Vector {
  const history = layout === space.pressure ? state.history("pressure", layout, 1) : subject.field
  const level = state.scratch("projected level", layout)
  return () => {
    if (!iterated || !history.published) return history.past(1)
    if (layout === space.pressure) return history.next
    history.combine(clock.weights.implicit, level())
    return level()
  }
}

/** Gives the function that plans projections. Those with the same mass matrix share its factors. */
export function projector(context: SubjectContext, { forms, weights }: Weighted) {
  const { space, state, subject } = context
  const masses: { weight: GroupWeights; value: PointOperand; mass: Form }[] = []
  let storedCount = 0

  function massOf(layout: Layout, weight: GroupWeights): (typeof masses)[number] {
    const known = masses.find((it) => it.weight === weight && it.value.layout === layout)
    if (known) return known
    const value: PointOperand = { layout, take: "value" }
    return masses[masses.push({ weight, value, mass: forms.form([[value, value]], weight) }) - 1]
  }

  return ({ tests, trials }: Pairing, tau: StabilizerWeight, options: GlobalProjection): Projection => {
    const { weighting = "weighted", timing } = options
    // Weights that multiply whole rows cancel inside the projection.
    const [a, b, c] = powers[forms.nodal && weighting === "weighted" ? "plain" : weighting].map((power) =>
      power === 0 ? weights(1) : weights(tau, power),
    )
    if (options.mass === "lumped" && context.problem.flow.axisymmetric && forms.degree > 1) {
      const cause = "Quadratic elements cannot be lumped in axisymmetric flow: the row sums vanish on the axis."
      throw new CompositionError({ message: `${cause} Give the stabilizer mass: "consistent".` })
    }
    const like = trials[0].take === "divergence" ? space.pressure : subject.field.layout
    const layout = space.toolkit.weakForms!.unconstrained(like)
    const { value, mass } = massOf(layout, b)
    const system = options.mass === "lumped" ? undefined : context.system("mass", layout, [mass])
    const invert: InvertMass = system ? (x, out) => system.solveHomogeneous([1], x, out) : rowSumInverse(context, mass)
    const moments = trials.map((trial) => forms.form([[value, trial]], c))
    const spreads = tests.map((test) => forms.form([[test, value]], a))
    const solvers = trials.map(() => remembering(context, mass, invert))
    const load = state.scratch("projection's moments", layout)
    const projection = { mass, lumped: !system }

    function implicit(test: number, trial: number): Form {
      const [spread, moment] = [spreads[test], moments[trial]]
      function add(field: Vector, scale: number, out: Vector): void {
        moment.set(field, 1, load())
        spread.add(solvers[trial](load()), -scale, out)
      }
      return {
        row: spread.row,
        column: moment.column,
        symmetric: test === trial && a === c,
        ignoresConstants: true,
        deferred: true,
        factors: { spread, moment, projection },
        get revision() {
          return spread.revision + mass.revision + moment.revision
        },
        add,
        set: (field, scale, out) => add(field, scale, out.fill(0)),
      }
    }

    /** Plans the projection of the last step's fields, or of the newest ones. */
    function projectionOf(newest: boolean): () => Vector {
      const fields = trials.map((trial) => knownField(context, trial.layout, newest))
      return () => {
        load().fill(0)
        moments.forEach((moment, k) => moment.add(fields[k](), 1, load()))
        return solvers[0](load())
      }
    }

    const stored =
      timing === "stored" ? state.history(`${subject.prefix}projection ${++storedCount}`, layout, 1) : undefined
    const ofNewest = stored && projectionOf(true)

    function known(test: number): Source {
      const project = projectionOf(timing === "iterated")
      // Until one is stored, the initial fields stand in.
      const field = () => (stored?.published ? stored.next : stored?.count ? stored.past(1) : project())
      return (scale, out) => spreads[test].add(field(), scale, out)
    }

    function store(): void {
      stored!.next.set(ofNewest!())
      stored!.publish(context.clock.time)
    }

    const ofMoments = lazy(() => remembering(context, mass, invert))
    function solve(addMoments: (load: Vector) => void): Vector {
      addMoments(load().fill(0))
      return ofMoments()(load())
    }

    const isOrthogonal = weighting === "weighted" && system !== undefined
    const field = projectionOf(timing !== "lagged")
    return { implicit, known, value, isOrthogonal, field, solve, store: stored && store }
  }
}
