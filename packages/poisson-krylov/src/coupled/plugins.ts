import { CompositionError, Input, Plugin } from "@leray/core"
import type { CoupledBody, Description, LinearProblem, Rules, SolverPlugin } from "@leray/core"
import { iterationLimits } from "../plugins.ts"
import { blockGmresSolver } from "./block-gmres.ts"
import { uzawaSolver } from "./uzawa.ts"

/** The options of `Solver.uzawa`. */
export interface UzawaOptions {
  /** By how much the preconditioned residual of continuity must fall. The default is 1e-12. */
  readonly tolerance?: number | undefined
  /** The iterations after which a solve fails. The default is 2000. */
  readonly mostIterations?: number | undefined
  /** The fixed step ρ of the classical iteration, p ← p − ρ S⁻¹ D u. Without it, GMRES chooses the steps. */
  readonly relaxation?: number | undefined
}

/** The options of `Solver.blockGmres`. */
export interface BlockGmresOptions {
  /** The residual to reach, relative to the terms of the momentum equation. The default is 1e-11. */
  readonly tolerance?: number | undefined
  /** The iterations after which a solve fails. The default is 2000. */
  readonly mostIterations?: number | undefined
  /** The iterations between restarts. Each holds two vectors. The default is 100. */
  readonly restart?: number | undefined
}

type CoupledPlugin = SolverPlugin<Rules<never, never, never, never>>

type About = Pick<Description, "id" | "options" | "summary" | "equations" | "source">

function coupledOnly(about: About, build: CoupledBody["build"]): CoupledPlugin {
  const cannotSolve = ({ name }: LinearProblem): string =>
    `${about.id}() cannot solve ${name}: it is for velocity and pressure together. ` +
    `Use Solver.gmres() here, or Scheme.solver("coupled", ${about.id}()).`
  return Plugin.solver({
    ...about,
    package: "@leray/poisson-krylov",
    cannotSolve,
    build({ problem }) {
      throw new CompositionError({ message: cannotSolve(problem) })
    },
    coupled: { build },
  })
}

const cahouetChabard = "S⁻¹ = α K_p⁻¹ + ν M_p⁻¹,  for A = αM + νK"

/** Uzawa's iteration on the pressure of a coupled system. It needs only the scheme's other solvers. */
export function uzawa(options: UzawaOptions = {}): CoupledPlugin {
  const id = "Solver.uzawa"
  Input.checkOptions(id, { ...iterationLimits, relaxation: Input.optional(Input.positive) }, options)
  const { tolerance = 1e-12, mostIterations = 2000, relaxation } = options
  const about = {
    id,
    options,
    summary: `Uzawa's iteration on the pressure, ${relaxation ? "with a fixed step" : "accelerated by GMRES"}.`,
    equations: ["A u = f − G p,  p ← p − ρ S⁻¹ D u", cahouetChabard],
    source: "Cahouet and Chabard (1988)",
  }
  return coupledOnly(about, (context) => uzawaSolver(context, { tolerance, mostIterations, relaxation }))
}

/** Flexible GMRES on a whole coupled system. It solves the blocks only roughly, so it suits large ones. */
export function blockGmres(options: BlockGmresOptions = {}): CoupledPlugin {
  const id = "Solver.blockGmres"
  Input.checkOptions(id, { ...iterationLimits, restart: Input.optional(Input.count) }, options)
  const { tolerance = 1e-11, mostIterations = 2000, restart = 100 } = options
  const about = {
    id,
    options,
    summary: "Flexible GMRES on velocity and pressure together, with a block-triangular preconditioner.",
    equations: ["[A G; D C] [A G; 0 S]⁻¹ y = b", cahouetChabard],
    source: "Saad (1993), SIAM J. Sci. Comput. 14, 461–469; Cahouet and Chabard (1988)",
  }
  return coupledOnly(about, (context) => blockGmresSolver(context, { tolerance, mostIterations, restart }))
}
