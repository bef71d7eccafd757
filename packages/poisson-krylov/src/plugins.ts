import { Input, Plugin, type Description, type NeedsOf, type Rules, type SolverPlugin } from "@leray/core"
import { makeBicgstab, makeCg, makeGmres } from "@leray/linalg"
import { krylovSolver, type Method, type Preconditioner } from "./solver.ts"

export type { Preconditioner }

/** The options of the Krylov solvers. */
export interface KrylovOptions<P extends Preconditioner = Preconditioner> {
  /** The residual to reach, relative to the right side. The default is 1e-10. */
  readonly tolerance?: number | undefined
  /** The iterations after which a solve fails. The default is 5000. */
  readonly mostIterations?: number | undefined
  /**
   * `"auto"`, the default, uses ILU(0), and a complete factorization once that is the cheaper; it keeps either while
   * it works. Where the space gives no sparse matrix, it is `"none"`.
   */
  readonly preconditioner?: P | undefined
}

/** The options of `Solver.gmres`. */
export interface GmresOptions<P extends Preconditioner = Preconditioner> extends KrylovOptions<P> {
  /** The iterations between restarts. The default is 30. */
  readonly restart?: number | undefined
}

const matrixNeeds = {
  sparse:
    'The preconditioners "jacobi" and "ilu" need a space that gives sparse matrices. Use "auto" or "none", or a space such as Fem.p2p1().',
} as const

/** A Krylov solver. It requires sparse matrices only if its preconditioner does. */
type KrylovPlugin<P extends Preconditioner> = SolverPlugin<
  Rules<never, [P] extends ["jacobi" | "ilu"] ? NeedsOf<typeof matrixNeeds> : never, never, never>
>

/** The rules of the options that iterative solvers share. */
export const iterationLimits = {
  tolerance: Input.optional(
    Input.rule("a number above 0 and below 1", (value) => typeof value === "number" && value > 0 && value < 1),
  ),
  mostIterations: Input.optional(Input.count),
}

const fields = { ...iterationLimits, preconditioner: Input.optional(Input.oneOf("auto", "none", "jacobi", "ilu")) }

function krylovPlugin<P extends Preconditioner>(
  about: Pick<Description, "summary" | "source">,
  method: Method & { readonly vectors: number },
  options: KrylovOptions<P>,
): KrylovPlugin<P> {
  const { id } = method
  const { tolerance = 1e-10, mostIterations = 5000 } = options
  const preconditioner: Preconditioner = options.preconditioner ?? "auto"
  const needsMatrix = preconditioner === "jacobi" || preconditioner === "ilu"
  const plugin: SolverPlugin = Plugin.solver({
    ...about,
    id,
    options,
    package: "@leray/poisson-krylov",
    equations: [`‖b − A x‖ ≤ ${tolerance} ‖b‖`],
    requires: needsMatrix ? matrixNeeds : undefined,
    cannotSolve({ name, sparse, symmetric }) {
      if (method.definite && !symmetric) {
        return `${id}() cannot solve ${name}, which is not symmetric. Use Solver.bicgstab() or Solver.gmres().`
      }
      if (!needsMatrix || sparse !== undefined) return undefined
      return `${id}() cannot precondition ${name} with "${preconditioner}": it has no sparse matrix. Use "auto" or "none".`
    },
    // "auto" keeps the matrix of its incomplete factor too. It makes a complete factor only if that fits.
    memory: ({ unknowns, entries }) =>
      8 * (2 + method.vectors) * unknowns + { none: 0, jacobi: 0, ilu: 12, auto: 20 }[preconditioner] * entries,
    build: (context) => krylovSolver(context, method, { tolerance, mostIterations, preconditioner }),
  })
  return plugin as KrylovPlugin<P>
}

/** Preconditioned conjugate gradients, for symmetric positive equations. */
export function cg<const P extends Preconditioner = "auto">(options: KrylovOptions<P> = {}): KrylovPlugin<NoInfer<P>> {
  const method = { id: "Poisson.cg", make: makeCg, definite: true, products: 1, vectors: 3 }
  Input.checkOptions(method.id, fields, options)
  const about = {
    summary: "Preconditioned conjugate gradients.",
    source: "Hestenes and Stiefel (1952), J. Res. Natl. Bur. Stand. 49, 409–436",
  }
  return krylovPlugin(about, method, options)
}

/** Preconditioned BiCGStab, for any equation. It suits momentum equations whose matrix changes at every step. */
export function bicgstab<const P extends Preconditioner = "auto">(
  options: KrylovOptions<P> = {},
): KrylovPlugin<NoInfer<P>> {
  const method = { id: "Solver.bicgstab", make: makeBicgstab, definite: false, products: 2, vectors: 6 }
  Input.checkOptions(method.id, fields, options)
  const about = {
    summary: "Preconditioned stabilized biconjugate gradients.",
    source: "van der Vorst (1992), SIAM J. Sci. Stat. Comput. 13, 631–644",
  }
  return krylovPlugin(about, method, options)
}

/** Preconditioned, restarted GMRES, for any equation. Its residual never grows, but it holds more vectors. */
export function gmres<const P extends Preconditioner = "auto">(
  options: GmresOptions<P> = {},
): KrylovPlugin<NoInfer<P>> {
  const id = "Solver.gmres"
  Input.checkOptions(id, { ...fields, restart: Input.optional(Input.count) }, options)
  const { restart } = options
  const method: Method = {
    id,
    make: (arena, size) => makeGmres(arena, size, { restart }),
    definite: false,
    products: 1,
  }
  const about = {
    summary: "Preconditioned, restarted generalized minimal residuals.",
    source: "Saad (1993), SIAM J. Sci. Comput. 14, 461–469",
  }
  return krylovPlugin(about, { ...method, vectors: Math.min(restart ?? 30, 30) }, options)
}
