import { Input, InputError, patchProblem, Plugin, sentences } from "@leray/core"
import type { Description, Flow, Needs, NeedsOf, Rules, StabilizerPlugin } from "@leray/core"
import { whyNotNodal } from "./nodal.ts"
import { buildForAll } from "./subjects.ts"
import {
  checkTerm,
  isResidual,
  isTracked,
  subscaleProblem,
  type StabilizedOperator,
  type StabilizerTerm,
} from "./term.ts"

const elements = {
  "continuous-pressure":
    "This stabilizer needs finite elements with a continuous pressure, such as Fem.q1q1(). On this space leave it out.",
} as const

const lumping = {
  lumping: 'P2 cannot be lumped: the row sums of its mass vanish. Give the stabilizer mass: "consistent".',
}

const storing = {
  "stored-projections": sentences(
    "No stage renews the stabilizer's stored projection.",
    'Add Stage.storeProjections() after the pressure is found, or give the stabilizer timing: "lagged".',
  ),
}

const coupling = {
  "stabilizer-coupling": sentences(
    "These stages would drop the stabilizer's right side, or its terms between velocity and pressure.",
    "Use Stage.solveCoupled() or Stage.solvePressureIncrement(), or Stabilizer.localProjection().",
  ),
}

/** A stabilizer that is a list of terms. All have one role, so each replaces any other. */
export type TermStabilizer = StabilizerPlugin<
  "pressure",
  Rules<"stable-pressure", NeedsOf<typeof elements>, never, never>
>

const residual = "∂u/∂t + w·∇u − νΔu + ∇p − f"
const formulas: Record<StabilizedOperator, readonly [trial: string, test: string]> = {
  "pressure-gradient": ["∇p", "∇q"],
  "velocity-gradient": ["∇u", "∇v"],
  divergence: ["∇·u", "∇·v"],
  streamline: ["w·∇u", "w·∇v"],
  material: ["w·∇u + ∇p", "w·∇v + ∇q"],
  "residual-adjoint": [residual, "w·∇v + νΔv + ∇q"],
  "residual-least-squares": [residual, "σv + w·∇v − νΔv + ∇q"],
  "residual-material": [residual, "w·∇v + ∇q"],
  "residual-streamline": [residual, "w·∇v"],
}

function equationOf({ operator, fluctuation }: StabilizerTerm): string {
  const [trial, test] = formulas[operator]
  if (fluctuation === "none") return `Σ_K τ_K (${trial}, ${test})_K`
  if (fluctuation === "patch") return `Σ_M τ_M (κ(${trial}), κ(${test}))_M,  κ = I − π on each patch M`
  if (fluctuation === "nodal-filter")
    return `Σ_M τ_M (${trial}, ${test})_M,  of the fields less their coarse interpolants`
  const { timing = "implicit", mass = "consistent", weighting = "weighted" } = fluctuation
  return `Σ_K τ_K ((I − Π)(${trial}), ${test})_K,  Π ${timing}, ${weighting}, with ${mass} mass`
}

/** Whether a term puts w·∇u into continuity, beside a force or an older projection that balances it. */
function balancesVelocity({ operator, fluctuation }: StabilizerTerm): boolean {
  if (isResidual(operator)) return operator !== "residual-streamline"
  return operator === "material" && typeof fluctuation === "object" && (fluctuation.timing ?? "implicit") !== "implicit"
}

function subscaleEquations({ subscales, advection }: StabilizerTerm): string[] {
  const tracking = `in which τ × the fluctuation is replaced by −ũ,  ∂ũ/∂t + ũ${subscales === "explicit" ? "ⁿ" : ""}/τ`
  return [
    ...(isTracked({ subscales }) ? [`${tracking} = −fluctuation`] : []),
    ...(isTracked({ advection }) ? ["w = u + ũ, in convection too"] : []),
  ]
}

/** Makes a stabilizer out of its terms. */
export function termStabilizer(
  about: Pick<Description, "id" | "options" | "summary" | "source">,
  terms: readonly StabilizerTerm[],
): TermStabilizer {
  const { id } = about
  const used = terms.filter(({ weight }) => weight !== 0)
  const mistake = used.map(subscaleProblem).find(Boolean)
  if (mistake) throw new InputError({ message: `${id}: ${mistake}` })
  const projections = used.flatMap(({ fluctuation }) => (typeof fluctuation === "object" ? [fluctuation] : []))
  const hasPatches = used.some(({ fluctuation }) => fluctuation === "patch" || fluctuation === "nodal-filter")
  const couples = used.some(({ operator }) => operator === "material" || isResidual(operator))
  const lags = projections.some(({ timing = "implicit" }) => timing !== "implicit")

  function refuses(flow: Flow): string | undefined {
    const problem = hasPatches ? patchProblem(flow.domain) : undefined
    return problem && `${id}() works on patches of cells. ${problem}`
  }

  const isLumped = projections.some(({ mass }) => mass === "lumped")
  const isStored = projections.some(({ timing }) => timing === "stored")
  const requires: Needs = { ...elements, ...(isLumped ? lumping : {}), ...(isStored ? storing : {}) }
  const safeWith: Needs = couples || lags || used.some(isTracked) ? coupling : {}
  const notNodal = whyNotNodal(used)
  const plugin: StabilizerPlugin = Plugin.stabilizer({
    ...about,
    package: "@leray/stabilizers",
    role: "pressure",
    equations: used.flatMap((term) => [equationOf(term), ...subscaleEquations(term)]),
    provides: [
      ...(used.some(({ operator }) => formulas[operator][1].includes("∇q")) ? ["stable-pressure"] : []),
      ...(used.some(({ operator }) => formulas[operator][1].includes("∇v")) ? ["stable-convection"] : []),
      ...(used.some(balancesVelocity) ? ["velocity-in-continuity"] : []),
    ],
    requires,
    safeWith,
    excludes: notNodal ? { "nodal-assembly": notNodal } : undefined,
    refuses,
    build: (context) => buildForAll(context, id, used),
  })
  return plugin as TermStabilizer
}

/** A stabilizer of your own: any list of terms, each an operator, a weight and a fluctuation. */
export function fromTerms(...terms: readonly StabilizerTerm[]): TermStabilizer {
  const id = "Stabilizer.fromTerms"
  const isList = Input.rule("one term or more", () => terms.length > 0)
  Input.check(`What ${id} is given`, isList, terms)
  terms.forEach((term, k) => checkTerm(`${id}: term ${k + 1}`, term))
  return termStabilizer({ id, options: terms, summary: "Adds these terms." }, terms)
}
