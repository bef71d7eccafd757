// In a closed domain the pressure equation has a solution only if the discrete boundary data has no net flux.

import { InputError, type Problem, type Sampler } from "@leray/core"
import { integration, type Region } from "../integration.ts"
import { nodesOnFacet, type FieldShape } from "../nodes.ts"
import type { Constraints } from "./constraints.ts"
import { fluxWeights } from "./measures.ts"

/** Integrals of the user's data g over the sides. */
interface Tally {
  /** ∫ g·n */
  net: number
  /** ∫ |(g − I g)·n| for the interpolant I g: as much net flux as this mesh cannot tell from none. */
  unresolved: number
  /** ∫ |g| */
  size: number
}

/** A smaller imbalance than this, relative to ∫ |g|, is taken for rounded constants. */
const rounding = 1e-6

function tallier({ nodes }: FieldShape, region: Required<Region>, data: Sampler): (time: number, tally: Tally) => void {
  const { mesh, positions } = nodes
  const { dimension } = mesh
  const basis = nodes.bases[region.block]
  const onFacet = nodesOnFacet(basis, region.facet)
  const at = integration(mesh, region, 2 * basis.degree + 3)
  const { count, values } = at.shapes(basis)
  const nodal = new Float64Array(count * dimension)
  return (time, tally) =>
    at.forEachCell((cell) => {
      for (const i of onFacet) {
        const x = 3 * nodes.ofCells[region.block][cell * count + i]
        nodal.set(data.at(positions[x], positions[x + 1], positions[x + 2], time), i * dimension)
      }
      for (let q = 0; q < at.weights.length; q++) {
        const given = data.at(at.positions[3 * q], at.positions[3 * q + 1], at.positions[3 * q + 2], time)
        let outward = 0
        let interpolated = 0
        for (let b = 0; b < dimension; b++) {
          const normal = at.normals[q * dimension + b]
          outward += given[b] * normal
          for (const i of onFacet) interpolated += values[q * count + i] * nodal[i * dimension + b] * normal
          tally.size += at.weights[q] * Math.abs(given[b])
        }
        tally.net += at.weights[q] * outward
        tally.unresolved += at.weights[q] * Math.abs(outward - interpolated)
      }
    })
}

/** Gives the function that throws if the user's data itself lets more fluid out than in, or less. */
function balanceCheck(shape: FieldShape, problem: Problem): (time: number) => void {
  const talliers = Object.entries(shape.nodes.mesh.sides).flatMap(([side, regions]) => {
    const condition = problem.conditions[side]
    return condition.kind === "velocity" ? regions.map((region) => tallier(shape, region, condition.data)) : []
  })
  // Data that passes through zero is judged by the size that it has had.
  let size = 0
  return (time) => {
    const tally = { net: 0, unresolved: 0, size: 0 }
    for (const add of talliers) add(time, tally)
    size = Math.max(size, tally.size)
    if (Math.abs(tally.net) <= tally.unresolved + rounding * size) return
    const flux = `a net ${tally.net > 0 ? "outflow" : "inflow"} of ${Number(Math.abs(tally.net).toPrecision(3))}`
    throw new InputError({
      message:
        `The boundary velocities give ${flux} at t = ${time}, but the fluid is incompressible and no side is open. ` +
        "Balance them, or make a side Boundary.outflow() or Boundary.pressure(p).",
    })
  }
}

/**
 * Removes the net flux that interpolation leaves, and refuses a real one. Each node's normal velocity changes by the
 * same fraction, up where fluid leaves and down where it enters or the reverse, so what is impermeable stays so.
 */
export function balanced(constraints: Constraints, shape: FieldShape, problem: Problem): Constraints {
  const { entries, data } = constraints
  if (data.every((it) => it === undefined) && !constraints.junctions?.length) return constraints
  const check = balanceCheck(shape, problem)
  const all = fluxWeights(shape, Object.values(shape.nodes.mesh.sides).flat())
  const weights = Float64Array.from(entries, (entry) => all.get(entry) ?? 0)
  const nodeOf = (k: number): number => Math.floor(entries[k] / shape.components)
  const starts = [...entries.keys()].filter((k) => k === 0 || nodeOf(k) !== nodeOf(k - 1)).concat(entries.length)
  const fluxes = new Float64Array(starts.length - 1)
  // Where a velocity side meets another, that one may be a moving wall, so the junction is left as it is.
  const adjustable = fluxes.map((_, node) => Number(data[starts[node]] !== undefined))

  function dot(node: number, values: Float64Array): number {
    let sum = 0
    for (let k = starts[node]; k < starts[node + 1]; k++) sum += weights[k] * values[k]
    return sum
  }

  function adjust(values: Float64Array, time: number): void {
    check(time)
    let net = 0
    let gross = 0
    for (let node = 0; node < fluxes.length; node++) {
      const flux = dot(node, values)
      net += flux
      fluxes[node] = adjustable[node] * Math.abs(flux)
      gross += fluxes[node]
    }
    for (let node = 0; node < fluxes.length; node++) {
      if (fluxes[node] === 0) continue
      const step = ((net / gross) * fluxes[node]) / dot(node, weights)
      for (let k = starts[node]; k < starts[node + 1]; k++) values[k] -= step * weights[k]
    }
  }
  return { ...constraints, adjust }
}
