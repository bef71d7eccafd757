import * as Input from "../input.ts"
import { checkContract, contractVersion } from "./contract.ts"
import type {
  AssemblyBody,
  AssemblyPlugin,
  Description,
  OperatorPlugin,
  Plugin as AnyPlugin,
  SolverBody,
  SolverPlugin,
  SpaceBody,
  SpacePlugin,
  StabilizerPlugin,
  StageBody,
  StagePlugin,
  TermBody,
  TimeBody,
  TimePlugin,
} from "./plugin.ts"
import type { Needs, NeedsOf, Rules } from "./rules.ts"

/** No needs. */
export type None = Record<never, string>

function label({ id, options }: Description): string {
  if (typeof options !== "object" || options === null)
    return `${id}(${options === undefined ? "" : Input.show(options)})`
  if (Array.isArray(options)) return `${id}(${options.map(Input.show).join(", ")})`
  const given = Object.entries(options).filter(([, value]) => value !== undefined)
  const entries = given.map(([key, value]) => `${key}: ${Input.show(value)}`)
  return entries.length === 0 ? `${id}()` : `${id}({ ${entries.join(", ")} })`
}

function make<Result>(kind: AnyPlugin["kind"], definition: Description): Result {
  for (const key of ["id", "package", "summary"] as const) {
    Input.check(`The ${key} of a plugin`, Input.text, definition?.[key])
  }
  const { contract = contractVersion } = definition
  Input.check("The contract of a plugin", Input.count, contract)
  checkContract(`${definition.id}() of ${definition.package}`, contract)
  return { ...definition, contract, _tag: "leray/Plugin", kind, label: label(definition) } as Result
}

/** Any plugin. */
export type Plugin = AnyPlugin

/** Makes plugins. The built-in ones are made with these functions and nothing else. */
export const Plugin = {
  /** A space: fields, mass, divergence, gradient and a toolkit. */
  space<const P extends string = never, const R extends Needs = None, const S extends Needs = None>(
    definition: Description<P, R, S> & SpaceBody,
  ): SpacePlugin<NoInfer<Rules<P, NeedsOf<R>, NeedsOf<S>, never>>> {
    return make("space", definition)
  },

  /** A way to make the forms of a space. */
  assembly<const P extends string = never, const R extends Needs = None, const S extends Needs = None>(
    definition: Description<P, R, S> & AssemblyBody,
  ): AssemblyPlugin<NoInfer<Rules<P, NeedsOf<R>, NeedsOf<S>, never>>> {
    return make("assembly", definition)
  },

  /** A time formula. */
  integrator<const P extends string = never, const R extends Needs = None, const S extends Needs = None>(
    definition: Description<P, R, S> & TimeBody,
  ): TimePlugin<NoInfer<Rules<P, NeedsOf<R>, NeedsOf<S>, never>>> {
    return make("integrator", definition)
  },

  /** Terms of the equations. */
  operator<
    const Role extends string,
    const P extends string = never,
    const R extends Needs = None,
    const S extends Needs = None,
  >(
    definition: Description<P, R, S> & TermBody<Role>,
  ): OperatorPlugin<Role, NoInfer<Rules<P, NeedsOf<R>, NeedsOf<S>, never>>> {
    return make("operator", definition)
  },

  /** Terms that vanish as the grid is refined. */
  stabilizer<
    const Role extends string,
    const P extends string = never,
    const R extends Needs = None,
    const S extends Needs = None,
  >(
    definition: Description<P, R, S> & TermBody<Role>,
  ): StabilizerPlugin<Role, NoInfer<Rules<P, NeedsOf<R>, NeedsOf<S>, never>>> {
    return make("stabilizer", definition)
  },

  /** A solver of Poisson, Helmholtz and other linear equations. */
  solver<const P extends string = never, const R extends Needs = None, const S extends Needs = None>(
    definition: Description<P, R, S> & SolverBody,
  ): SolverPlugin<NoInfer<Rules<P, NeedsOf<R>, NeedsOf<S>, never>>> {
    return make("poisson", definition)
  },

  /** One line of an algorithm. */
  stage<
    const P extends string = never,
    const R extends Needs = None,
    const S extends Needs = None,
    const A extends Needs = None,
  >(
    definition: Description<P, R, S> & StageBody<A>,
  ): StagePlugin<NoInfer<Rules<P, NeedsOf<R>, NeedsOf<S>, NeedsOf<A>>>> {
    return make("stage", definition)
  },
}
