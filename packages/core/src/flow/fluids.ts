import { InputError } from "../errors.ts"
import * as Input from "../input.ts"
import { scalarData, type ScalarData } from "./data.ts"

/** One of two fluids. Give exactly one of its viscosities. */
export interface FluidOptions {
  readonly density: number
  /** The kinematic viscosity ν. */
  readonly viscosity?: number | undefined
  /** μ = ρν. */
  readonly dynamicViscosity?: number | undefined
}

/** Two fluids that do not mix. */
export interface FluidsOptions {
  readonly outer: FluidOptions
  readonly inner: FluidOptions
  /** σ, a force per unit length. The default is 0. */
  readonly surfaceTension?: number | undefined
  /** Negative in the inner fluid at t = 0. Only its sign counts, so it need not be a distance. */
  readonly levelSet: ScalarData
}

/** One fluid, checked. Its viscosity is kinematic. */
export interface Fluid {
  readonly density: number
  readonly viscosity: number
}

/** Two fluids, checked. */
export interface Fluids {
  readonly outer: Fluid
  readonly inner: Fluid
  readonly surfaceTension: number
  readonly levelSet: ScalarData
}

const viscosity = Input.optional(Input.nonNegative)

/** The kinematic viscosity, from exactly one of the two. `owner` starts the message. */
export function kinematicViscosity(owner: string, fluid: FluidOptions): number {
  const { viscosity, dynamicViscosity, density } = fluid
  if (viscosity !== undefined && dynamicViscosity !== undefined) {
    const both = `viscosity is ${viscosity} and dynamicViscosity is ${dynamicViscosity}`
    throw new InputError({ message: `${owner}: ${both}; give only one of them.` })
  }
  if (dynamicViscosity !== undefined) return dynamicViscosity / density
  if (viscosity !== undefined) return viscosity
  const message = `${owner}: viscosity is missing; give it (kinematic, 0 or more) or dynamicViscosity.`
  throw new InputError({ message })
}

function resolveFluid(name: string, options: FluidOptions): Fluid {
  const owner = `Flow.make: fluids.${name}`
  Input.checkOptions(owner, { density: Input.positive, viscosity, dynamicViscosity: viscosity }, options)
  return { density: options.density, viscosity: kinematicViscosity(owner, options) }
}

/** Checks the option `fluids`. Throws an `InputError` if it is invalid. */
export function resolveFluids(options: FluidsOptions): Fluids {
  const fluid = Input.record("an object such as { density: 1000, dynamicViscosity: 1e-3 }")
  const fields = { outer: fluid, inner: fluid, surfaceTension: Input.optional(Input.nonNegative), levelSet: scalarData }
  Input.checkOptions("Flow.make: fluids", fields, options)
  const { outer, inner, surfaceTension = 0, levelSet } = options
  return { outer: resolveFluid("outer", outer), inner: resolveFluid("inner", inner), surfaceTension, levelSet }
}
