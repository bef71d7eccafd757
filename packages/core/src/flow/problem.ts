import type { Boundary } from "./boundary.ts"
import { makeSampler, type Sampler, type VectorData } from "./data.ts"
import type { Domain } from "./domain.ts"
import type { Equations, Flow } from "./flow.ts"
import { makeObstacles, outsideOf, type Obstacles } from "./obstacles.ts"
import { makeScalarProblem, type ScalarProblem } from "./scalar-problem.ts"

/** A boundary condition whose data is ready to sample. */
export type Condition =
  | { readonly kind: "wall" | "outflow" }
  | { readonly kind: "slip"; readonly friction?: number | undefined }
  | { readonly kind: "velocity" | "pressure" | "traction"; readonly data: Sampler }

/**
 * A flow as plugins see it during one run. Every pressure here, and in every plugin, is divided by the density:
 *
 *     ∂u/∂t + (u·∇)u − νΔu + ∇p = f,    ∇·u = 0.
 */
export interface Problem {
  readonly flow: Flow
  readonly domain: Domain
  readonly equations: Equations
  readonly viscosity: number
  /** The domain's largest extent. */
  readonly length: number
  /** By the name of the side. */
  readonly conditions: Readonly<Record<string, Condition>>
  readonly obstacles?: Obstacles | undefined
  readonly force?: Sampler | undefined
  /** Absent for a start from rest. */
  readonly initial?: Sampler | undefined
  readonly advection?: Sampler | undefined
  readonly exact?: { readonly velocity: Sampler; readonly pressure: Sampler } | undefined
  readonly scalars: readonly ScalarProblem[]
}

/** Prepares a flow for one run. */
export function makeProblem(flow: Flow): Problem {
  const { domain, density, exact } = flow
  const vector = (name: string, data: VectorData): Sampler => makeSampler(name, data, domain.dimension)
  const obstacles = flow.obstacles && makeObstacles(flow.obstacles, domain)

  function condition(side: string, boundary: Boundary): Condition {
    if (boundary.kind === "velocity") {
      return { kind: "velocity", data: outsideOf(obstacles, vector(`The velocity of side ${side}`, boundary.data)) }
    }
    if (boundary.kind === "pressure") {
      return {
        kind: "pressure",
        data: makeSampler(`The pressure of side ${side}`, boundary.data, undefined, 1 / density),
      }
    }
    if (boundary.kind === "traction") {
      const data = makeSampler(`The traction of side ${side}`, boundary.data, domain.dimension, 1 / density)
      return { kind: "traction", data }
    }
    if (boundary.kind === "slip") return { kind: "slip", friction: boundary.friction }
    // To a plugin the axis is a slip side that has no area.
    return { kind: boundary.kind === "axis" ? "slip" : boundary.kind }
  }

  const sampledExact = exact && {
    velocity: vector("exact.velocity", exact.velocity),
    pressure: makeSampler("exact.pressure", exact.pressure, undefined, 1 / density),
  }
  return {
    flow,
    domain,
    equations: flow.equations,
    viscosity: flow.viscosity,
    length: Math.max(...domain.size),
    conditions: Object.fromEntries(Object.entries(flow.boundaries).map(([side, it]) => [side, condition(side, it)])),
    obstacles,
    force: flow.force && vector("force", flow.force),
    initial: flow.initial ? vector("initial", flow.initial) : sampledExact?.velocity,
    advection: flow.advection && vector("advection", flow.advection),
    exact: sampledExact,
    scalars: Object.entries(flow.scalars).map(([name, scalar]) => makeScalarProblem(name, scalar)),
  }
}
