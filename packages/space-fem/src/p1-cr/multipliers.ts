// The projection by multipliers: one in each cell, or one on each inner edge (Bejanov et al. 2005, §2.4).

import { lazy, type Multiplier, type Projectors, type Vector } from "@leray/core"
import { matrixFromTriplets } from "@leray/linalg"
import { algebraicPoisson } from "../forms/poisson.ts"
import type { Host } from "../pressure-equation/equation.ts"
import { addFluxes, outside, type Edges } from "./edges.ts"

/** Gives the function that sets u = ũ − M⁻¹ G φ. The flux of a free edge gains the drop of φ over its weight. */
function makeCorrection({ assembler }: Host, edges: Edges) {
  const { count, cells, free, weights } = edges
  const fluxes = assembler.arena.vector(count)
  return (tentative: Vector, potential: Vector, velocity: Vector): void => {
    for (let edge = 0; edge < count; edge++) {
      const beyond = cells[2 * edge + 1] === outside ? 0 : potential[cells[2 * edge + 1]]
      fluxes[edge] = (free[edge] * (potential[cells[2 * edge]] - beyond)) / weights[edge]
    }
    addFluxes(edges, tentative, fluxes, velocity)
  }
}

/** (7): −D M⁻¹ G φ = −D ũ. */
export function byCells(host: Host, edges: Edges, multiplier: Multiplier): Projectors[string] {
  const poisson = lazy(() => algebraicPoisson(host.assembler, { ...multiplier, spuriousModes: false }))
  return (context) => {
    const system = context.system("poisson", multiplier.layout, [poisson()])
    const correct = makeCorrection(host, edges)
    return {
      project(tentative, velocity, potential) {
        multiplier.divergence.set(tentative, -1, potential)
        system.solveHomogeneous([1], potential, potential)
        correct(tentative, potential, velocity)
      },
    }
  }
}

/**
 * A cell K adds c (φ − λ) to its outflow through each free edge, with c = 3 |e|² / |K| and λ = 0 on open sides. It is
 * solenoidal if φ = (Σ c λ − (D ũ)_K) / Σ c. The equation of an inner edge says that its two cells agree on the flux.
 */
function hybridize({ assembler, velocity, addLayout }: Host, edges: Edges, floating: boolean) {
  const { count, ofCells, cells, normals, areas, free } = edges
  const conductances = Float64Array.from(ofCells, (edge, at) => {
    return (3 * free[edge] * (normals[2 * edge] ** 2 + normals[2 * edge + 1] ** 2)) / areas[Math.floor(at / 3)]
  })
  const inverses = areas.map((_, cell) => {
    return 1 / (conductances[3 * cell] + conductances[3 * cell + 1] + conductances[3 * cell + 2] || Infinity)
  })
  const shares = conductances.map((conductance, at) => conductance * inverses[Math.floor(at / 3)])
  const entries = Int32Array.from(free.keys()).filter((edge) => cells[2 * edge + 1] === outside)
  const constraints = { entries, data: Array.from(entries, () => undefined) }
  const shape = { nodes: velocity.nodes, components: 1 }
  const layout = addLayout({ name: "edge multiplier", shape, constraints, floating })

  const matrix = lazy(() => {
    const test = (k: number): number => Math.floor(k / 3)
    const trial = (k: number): number => 3 * Math.floor(k / 9) + (k % 3)
    const row = new Int32Array(3 * ofCells.length).map((_, k) => ofCells[test(k)])
    const column = row.map((_, k) => ofCells[trial(k)])
    const value = Float64Array.from(row, (_, k) => {
      return conductances[test(k)] * (Number(test(k) === trial(k)) - shares[trial(k)])
    })
    return matrixFromTriplets(assembler.arena, { rows: count, columns: count }, { row, column, value })
  })
  const description = { row: layout, column: layout, symmetric: true, ignoresConstants: floating, revision: 0 }
  return { layout, inverses, shares, form: assembler.form(description, { width: 1, matrix }) }
}

/** Projects in each cell, and restores the continuity of u·n with a multiplier λ on each inner edge. */
export function byEdges(host: Host, edges: Edges, multiplier: Multiplier): Projectors[string] {
  const { ofCells } = edges
  const hybrid = lazy(() => hybridize(host, edges, multiplier.layout.floating))
  return (context) => {
    const { layout, inverses, shares, form } = hybrid()
    const system = context.system("poisson", layout, [form])
    const lambda = context.arena.vector(layout.size)
    const correct = makeCorrection(host, edges)
    return {
      project(tentative, velocity, potential) {
        multiplier.divergence.set(tentative, -1, potential)
        lambda.fill(0)
        for (let at = 0; at < ofCells.length; at++) lambda[ofCells[at]] += shares[at] * potential[Math.floor(at / 3)]
        system.solveHomogeneous([1], lambda, lambda)
        for (let cell = 0; cell < inverses.length; cell++) {
          potential[cell] *= inverses[cell]
          for (let at = 3 * cell; at < 3 * cell + 3; at++) potential[cell] += shares[at] * lambda[ofCells[at]]
        }
        // The mean of the two cells' velocities, weighted by their mass, no longer holds λ.
        correct(tentative, potential, velocity)
      },
    }
  }
}
