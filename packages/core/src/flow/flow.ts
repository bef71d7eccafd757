import { InputError } from "../errors.ts"
import * as Input from "../input.ts"
import { axisObjection } from "./axisymmetry.ts"
import { Boundary } from "./boundary.ts"
import { resolveBulkVelocity, type BulkVelocity } from "./bulk-velocity.ts"
import { scalarData, vectorData, type ScalarData, type VectorData } from "./data.ts"
import { axisNames, boxSideNames, type Domain } from "./domain.ts"
import { kinematicViscosity, resolveFluids, type Fluids, type FluidsOptions } from "./fluids.ts"
import { resolveObstacles } from "./obstacles.ts"
import { givenCondition } from "./overlaps.ts"
import { resolveScalar, type Scalar, type ScalarOptions } from "./scalar.ts"
import type { Shape } from "./shape.ts"

/**
 * Which equations hold. Stokes flow has no convection; Oseen flow is carried by a given velocity; transport solves
 * only for scalars, which a given velocity may carry.
 */
export type Equations = "navier-stokes" | "stokes" | "oseen" | "transport"

/** A known solution. */
export interface ExactSolution {
  readonly velocity: VectorData
  readonly pressure: ScalarData
}

/** What `Flow.make` takes. */
export interface FlowOptions {
  readonly domain: Domain
  /** The kinematic viscosity ν. Give it or `dynamicViscosity`. */
  readonly viscosity?: number | undefined
  /** μ = ρν, in place of `viscosity`. */
  readonly dynamicViscosity?: number | undefined
  /** The default is 1. Pressures and forces, given or reported, are in the units that it implies. */
  readonly density?: number | undefined
  /** Two fluids with an interface, in place of `viscosity` and `density`. */
  readonly fluids?: FluidsOptions | undefined
  /** The acceleration of gravity, for two fluids. */
  readonly gravity?: readonly number[] | undefined
  /** Conditions by the name of their side. */
  readonly boundaries?: Readonly<Record<string, Boundary | undefined>> | undefined
  /** The condition on every side that `boundaries` leaves out. */
  readonly otherwise?: Boundary | undefined
  /** Bodies at rest in a box, by name. Each is a signed distance that is negative in the solid, such as a `Shape`. */
  readonly obstacles?: Readonly<Record<string, Shape | undefined>> | undefined
  /** Force per unit mass. */
  readonly force?: VectorData | undefined
  /** A constant flow rate along periodic axes, as `{ x: 1 }`. A uniform force holds the mean velocity at this value. */
  readonly bulkVelocity?: BulkVelocity | undefined
  /** The velocity at t = 0. The default is `exact`, or else rest. */
  readonly initial?: VectorData | undefined
  /** Adds errors to the summary. */
  readonly exact?: ExactSolution | undefined
  /** The default is `"navier-stokes"`. */
  readonly equations?: Equations | undefined
  /** The velocity that carries an Oseen flow, or the scalars of a transport flow. */
  readonly advection?: VectorData | undefined
  /**
   * Whether the 2D domain is a section of a flow round the x axis, with y the radius and no swirl. Volumes, fluxes
   * and forces are then those of the whole revolution. The default is false.
   */
  readonly axisymmetric?: boolean | undefined
  /** The scalars that the flow carries, by name. */
  readonly scalars?: Readonly<Record<string, ScalarOptions | undefined>> | undefined
}

/** A flow problem, checked and complete: every side has its condition. It says nothing of numerics but the cells. */
export interface Flow {
  readonly _tag: "leray/Flow"
  readonly domain: Domain
  /** Of two fluids, these two are the outer one's. */
  readonly viscosity: number
  readonly density: number
  readonly fluids?: Fluids | undefined
  readonly gravity?: readonly number[] | undefined
  readonly boundaries: Readonly<Record<string, Boundary>>
  readonly obstacles?: Readonly<Record<string, Shape>> | undefined
  readonly equations: Equations
  readonly axisymmetric?: boolean | undefined
  readonly force?: VectorData | undefined
  readonly bulkVelocity?: BulkVelocity | undefined
  readonly initial?: VectorData | undefined
  readonly exact?: ExactSolution | undefined
  readonly advection?: VectorData | undefined
  readonly scalars: Readonly<Record<string, Scalar>>
}

const boundaryRule = Input.tagged("a condition such as Boundary.wall() or Boundary.velocity([1, 0])", "leray/Boundary")

function refuse(reason: string): never {
  throw new InputError({ message: `Flow.make: ${reason}` })
}

/** Throws an `InputError` unless the domain has a side of this name. `owner` starts the message. */
export function checkSide(owner: string, domain: Domain, name: string): void {
  const groups = Object.keys((domain.kind === "mesh" && domain.mesh.groups) || {})
  const sides = [...new Set([...domain.sides.map((side) => side.name), ...groups])]
  if (sides.includes(name)) return
  const axis = boxSideNames.findIndex((names) => names.includes(name))
  const repeats = domain.kind === "box" && domain.periodic[axis]
  const reason = domain.kind === "mesh" && domain.notSides.get(name)
  const hint = repeats
    ? ` The ${axisNames[axis]} axis is periodic.`
    : reason
      ? ` ${reason}`
      : Input.suggest(name, sides)
  const allowed = sides.length > 0 ? `Its sides are ${sides.join(", ")}.` : "It has no sides; leave this one out."
  throw new InputError({ message: `${owner}: the domain has no side "${name}".${hint} ${allowed}` })
}

function resolveBoundaries({ domain, boundaries = {}, otherwise }: FlowOptions): Record<string, Boundary> {
  for (const [name, boundary] of Object.entries(boundaries)) {
    if (boundary === undefined) continue
    checkSide("Flow.make: boundaries", domain, name)
    Input.check(`Flow.make: boundaries.${name}`, boundaryRule, boundary)
  }
  const names = domain.sides.map((side) => side.name)
  const conditionOf = (name: string) => givenCondition("Flow.make", domain, boundaries, name) ?? otherwise
  const bare = names.filter((name) => conditionOf(name) === undefined)
  if (bare.length > 0) {
    refuse(`no condition is given for ${bare.join(", ")}. Add each to boundaries, or set otherwise: Boundary.wall().`)
  }
  const resolved = names.map((name) => [name, conditionOf(name)!] as const)
  for (const [name, boundary] of resolved) {
    if (boundary.kind !== "velocity" && boundary.kind !== "traction") continue
    Input.check(`Flow.make: the ${boundary.kind} of side ${name}`, vectorData(domain.dimension), boundary.data)
  }
  return Object.fromEntries(resolved)
}

function resolveMaterial(options: FlowOptions): Pick<Flow, "viscosity" | "density" | "fluids" | "gravity"> {
  const { gravity, density = 1 } = options
  if (!options.fluids) {
    if (gravity) refuse("gravity is given, but no fluids for it to tell apart. For a single fluid, give it as force.")
    return { viscosity: kinematicViscosity("Flow.make", { ...options, density }), density }
  }
  const single = (["viscosity", "dynamicViscosity", "density"] as const).find((key) => options[key] !== undefined)
  if (single) refuse(`${single} is given beside fluids. Give it in fluids.outer and fluids.inner only.`)
  const fluids = resolveFluids(options.fluids)
  return { ...fluids.outer, fluids, gravity }
}

function resolveScalars({ domain, scalars = {} }: FlowOptions): Record<string, Scalar> {
  const given = Object.entries(scalars).filter((entry): entry is [string, ScalarOptions] => entry[1] !== undefined)
  const resolved = given.map(([name, options]) => {
    for (const [side, boundary] of Object.entries(options?.boundaries ?? {})) {
      if (boundary?._tag) checkSide(`Flow.make: scalars.${name}.boundaries`, domain, side)
    }
    return [name, resolveScalar(name, domain, options)] as const
  })
  return Object.fromEntries(resolved)
}

const fluidKeys = [
  "viscosity",
  "dynamicViscosity",
  "density",
  "fluids",
  "gravity",
  "force",
  "bulkVelocity",
  "obstacles",
] as const
const scalarKeys = ["boundaries", "otherwise", "initial", "exact"] as const

/** A flow of scalars alone. Its velocity is data: `advection` or rest, in the domain and on every side. */
function transport(options: FlowOptions, scalars: Flow["scalars"]): Flow {
  const { domain, advection } = options
  for (const key of [...fluidKeys, ...scalarKeys]) {
    if (options[key] === undefined) continue
    const remedy = scalarKeys.some((own) => own === key) ? `Give each scalar its own ${key}.` : "Leave it out."
    refuse(`${key} is given, but "transport" solves for no velocity. ${remedy}`)
  }
  if (Object.keys(scalars).length === 0) {
    refuse(`scalars is missing or empty; "transport" needs one, such as { T: { diffusivity: 1, initial: 0 } }.`)
  }
  for (const [name, { buoyancy }] of Object.entries(scalars)) {
    if (buoyancy) refuse(`scalars.${name} has a buoyancy, but "transport" has no fluid for it to move. Leave it out.`)
  }
  const side = advection ? { ...Boundary.wall(), kind: "velocity" as const, data: advection } : Boundary.wall()
  const boundaries = Object.fromEntries(domain.sides.map(({ name }) => [name, side]))
  const fluid = { viscosity: 0, density: 1, boundaries, initial: advection }
  return { _tag: "leray/Flow", domain, equations: "transport", ...fluid, advection, scalars }
}

/** Describes a flow. Throws an `InputError` if the description is incomplete or invalid. */
function make(options: FlowOptions): Flow {
  const dimension = options?.domain?.dimension
  const vector = dimension === undefined ? vectorData(2, 3) : vectorData(dimension)
  Input.checkOptions(
    "Flow.make",
    {
      domain: Input.tagged("a domain such as Domain.box({ size, cells })", "leray/Domain"),
      viscosity: Input.optional(Input.nonNegative),
      dynamicViscosity: Input.optional(Input.nonNegative),
      density: Input.optional(Input.positive),
      fluids: Input.optional(Input.record("an object { outer, inner, surfaceTension, levelSet }")),
      gravity: Input.optional(Input.listOf(`an array of ${dimension} finite numbers`, Input.finite, [dimension])),
      boundaries: Input.optional(Input.record("an object such as { top: Boundary.velocity([1, 0]) }")),
      otherwise: Input.optional(boundaryRule),
      obstacles: Input.optional(Input.record("an object such as { disc: Shape.circle([0.5, 0.5], 0.1) }")),
      force: Input.optional(vector),
      bulkVelocity: Input.optional(Input.record("an object such as { x: 1 }")),
      initial: Input.optional(vector),
      exact: Input.optional(Input.record("an object { velocity, pressure }")),
      equations: Input.optional(Input.oneOf("navier-stokes", "stokes", "oseen", "transport")),
      advection: Input.optional(vector),
      axisymmetric: Input.optional(Input.flag),
      scalars: Input.optional(Input.record("an object such as { T: { diffusivity: 1, initial: 0 } }")),
    },
    options,
  )
  const { domain, equations = "navier-stokes", force, initial, exact, advection } = options
  const scalars = resolveScalars(options)
  const { axisymmetric = false } = options
  function checkAxis(boundaries: Flow["boundaries"]): void {
    const objection = axisObjection(domain, boundaries, axisymmetric)
    if (objection) refuse(objection)
  }
  checkAxis({})
  if (equations === "transport") return { ...transport(options, scalars), axisymmetric }
  if (dimension === 1) refuse(`the domain is an interval, which only equations: "transport" takes. Give it two axes.`)
  if (exact) Input.checkOptions("Flow.make: exact", { velocity: vector, pressure: scalarData }, exact)
  if (equations === "oseen" && !advection) refuse(`advection is missing; "oseen" needs the velocity that carries it.`)
  if (equations !== "oseen" && advection)
    refuse(`advection is given, but only equations: "oseen" and "transport" use it. Set one, or leave it out.`)
  const material = resolveMaterial(options)
  const obstacles = resolveObstacles(domain, options.obstacles)
  if (obstacles && material.fluids)
    refuse("obstacles are given, but two fluids have no contact angle on them. Leave one out.")
  const bulkVelocity = resolveBulkVelocity(domain, options.bulkVelocity)
  if (bulkVelocity && material.fluids && material.fluids.inner.density !== material.density)
    refuse("bulkVelocity needs fluids of one density. Drive these by pressure sides, an inflow or a force.")
  const boundaries = resolveBoundaries(options)
  checkAxis(boundaries)
  return {
    _tag: "leray/Flow",
    domain,
    ...material,
    boundaries,
    obstacles,
    equations,
    axisymmetric,
    force,
    bulkVelocity,
    initial,
    exact,
    advection,
    scalars,
  }
}

/** Makes flows. */
export const Flow = { make }
