// The right side of the consistent pressure equation, by quadrature.

import type { ConvectionForm, PressureSources, Problem, Vector } from "@leray/core"
import { integration, type Integration, type Region } from "../integration.ts"
import type { FieldShape, Nodes } from "../nodes.ts"
import { pointValues } from "./points.ts"

/** What the right side is made of. */
export interface LoadParts {
  readonly problem: Problem
  /** Those of the pressure. */
  readonly nodes: Nodes
  readonly velocity: FieldShape
  readonly convected: FieldShape
  readonly convection: ConvectionForm | undefined
}

/** Adds one region's share to a load. */
export type Share = (sources: PressureSources, load: Vector) => void

const divergenceShare: Record<ConvectionForm, number> = { advective: 0, skew: 0.5, divergence: 1 }

/** A rule that is exact for N(w, u)·∇q on affine cells. */
export function ruleFor({ nodes, velocity, convected }: LoadParts, region: Region): Integration {
  const { degree, cell } = nodes.bases[region.block]
  const highest = Math.max(...[velocity, convected].map((shape) => shape.nodes.bases[region.block].degree))
  return integration(velocity.nodes.mesh, region, 2 * highest + degree - (cell.simplex ? 1 : 0))
}

/** Adds ∫ flux·∇q + s q, where `integrand` writes the flux of a point, and s behind it. */
function tested(
  nodes: Nodes,
  at: Integration,
  integrand: (sources: PressureSources, flux: Float64Array, cell: number, q: number) => void,
): Share {
  const { block } = at.region
  const { dimension } = nodes.mesh
  const { count, values, gradients } = at.shapes(nodes.bases[block], true)
  const ofCells = nodes.ofCells[block]
  const flux = new Float64Array(dimension + 1)
  return (sources, load) =>
    at.forEachCell((cell) => {
      for (let q = 0; q < at.weights.length; q++) {
        for (let b = 0; b <= dimension; b++) flux[b] = 0
        integrand(sources, flux, cell, q)
        for (let i = 0, e = q * count; i < count; i++, e++) {
          let sum = flux[dimension] * values[e]
          for (let b = 0; b < dimension; b++) sum += flux[b] * gradients[e * dimension + b]
          load[ofCells[cell * count + i]] += at.weights[q] * sum
        }
      }
    })
}

/** (f − N(w, u), ∇q) over a block of cells, and −(a, ∇q) if the acceleration counts inside. */
export function cellShare(parts: LoadParts, region: Region): Share {
  const { problem, nodes, convection } = parts
  const { dimension, revolved } = parts.velocity.nodes.mesh
  const at = ruleFor(parts, region)
  const { positions } = at
  const [carried, carrier] = [0, 1].map(() => pointValues(parts.convected, at))
  const acceleration = pointValues(parts.velocity, at)

  function subtractConvection(sources: PressureSources, flux: Float64Array, cell: number, q: number): void {
    const w = sources.carrier === sources.carried ? carried : carrier
    carried.read(sources.carried, cell, q)
    if (w !== carried) w.read(sources.carrier, cell, q)
    let divergence = revolved ? w.value[1] / positions[3 * q + 1] : 0
    for (let b = 0; b < dimension; b++) divergence += w.gradient[b * dimension + b]
    const growth = divergenceShare[convection!] * divergence
    for (let c = 0; c < dimension; c++) {
      flux[c] -= growth * carried.value[c]
      for (let b = 0; b < dimension; b++) flux[c] -= w.value[b] * carried.gradient[c * dimension + b]
    }
  }

  return tested(nodes, at, (sources, flux, cell, q) => {
    const force = problem.force?.at(positions[3 * q], positions[3 * q + 1], positions[3 * q + 2], sources.time)
    if (force) for (let b = 0; b < dimension; b++) flux[b] = force[b]
    if (convection) subtractConvection(sources, flux, cell, q)
    if (!sources.inside) return
    acceleration.read(sources.acceleration, cell, q)
    for (let b = 0; b < dimension; b++) flux[b] -= acceleration.value[b]
  })
}

/** ν ∫ (∇×u)·(n × ∇q) − ∫ (a·n) q over closed facets. The first integrand is ((∇u − ∇uᵀ) n)·∇q, in 2D and in 3D. */
export function wallShare(parts: LoadParts, region: Region): Share {
  const { dimension } = parts.nodes.mesh
  const at = ruleFor(parts, region)
  const { value, gradient, read } = pointValues(parts.velocity, at)
  return tested(parts.nodes, at, (sources, flux, cell, q) => {
    read(sources.velocity, cell, q)
    for (let b = 0; b < dimension; b++) {
      for (let c = 0; c < dimension; c++) {
        const spin = gradient[b * dimension + c] - gradient[c * dimension + b]
        flux[b] += parts.problem.viscosity * spin * at.normals[q * dimension + c]
      }
    }
    if (sources.inside) return
    read(sources.acceleration, cell, q)
    for (let b = 0; b < dimension; b++) flux[dimension] -= value[b] * at.normals[q * dimension + b]
  })
}
