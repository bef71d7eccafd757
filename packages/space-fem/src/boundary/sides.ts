// What the sides of a flow add to the forms and loads of a space.

import { onNewTime, type Form, type Layout, type Problem, type Sampler } from "@leray/core"
import type { FacetGroup } from "@leray/mesh"
import type { Assembler } from "../forms/assembler.ts"
import { integralForm, type FemLayout, type Piece } from "../forms/integrals.ts"
import { sumOf } from "../forms/sum.ts"
import { integration } from "../integration.ts"
import type { FieldShape } from "../nodes.ts"
import { bendsOf, curvatureForm, type Bend } from "./curvature.ts"

/** What a viscous form holds besides its integrals over the cells. */
export interface ViscousSides {
  /** The θ of the traction ∂u/∂n + θ ∇uᵀn that those integrals leave on a side. */
  readonly transposed: number
  /** Its terms of friction and curvature. */
  readonly forms: readonly Form[]
}

/** The sides of a space. */
export interface Sides {
  readonly problem: Problem
  readonly bends: readonly Bend[]
  /** The facets of the sides of these kinds. */
  facets(...kinds: readonly string[]): FacetGroup[]
  /** Adds the terms with which slip and pressure sides mean the same under every viscous form. */
  viscous(form: Form, transposed: number): Form
  /** What `viscous` has added to each of its forms. */
  readonly added: WeakMap<Form, ViscousSides>
}

/** The sides of a problem. */
export function makeSides(assembler: Assembler, velocity: FemLayout, problem: Problem): Sides {
  const sides = Object.entries(assembler.mesh.sides).map(([side, regions]) => ({
    ...problem.conditions[side],
    regions,
  }))
  const bends = bendsOf(velocity.nodes, problem)
  const friction = sides.flatMap((side): Piece[] =>
    side.kind === "slip" && side.friction
      ? [{ test: "value", trial: "value", weight: side.friction, regions: side.regions }]
      : [],
  )
  const added = new WeakMap<Form, ViscousSides>()
  return {
    problem,
    bends,
    added,
    facets: (...kinds) => sides.flatMap(({ kind, regions }) => (kinds.includes(kind) ? regions : [])),
    viscous(form, transposed) {
      const weights = { slip: 1 - transposed, pressure: -1 - transposed }
      const bent = bends.filter(({ kind }) => weights[kind] !== 0)
      const forms = [
        ...(friction.length > 0 ? [integralForm(assembler, velocity, velocity, friction)] : []),
        ...(bent.length > 0 ? [curvatureForm(assembler, velocity, bent, weights)] : []),
      ]
      const sum = sumOf(assembler, [form, ...forms])
      added.set(sum, { transposed, forms })
      return sum
    },
  }
}

/** The load ∫ g·v of the traction sides, if there are any. */
export function tractionLoad(shape: FieldShape, { conditions }: Problem): Layout["addSideLoad"] {
  return sideLoad(shape, (side) => (conditions[side].kind === "traction" ? conditions[side].data : undefined))
}

/** The load ∫ g·v of the sides that have data g, if there are any. */
export function sideLoad(
  { nodes, components }: FieldShape,
  dataOf: (side: string) => Sampler | undefined,
): Layout["addSideLoad"] {
  const parts = Object.entries(nodes.mesh.sides).flatMap(([side, regions]) => {
    const data = dataOf(side)
    if (!data) return []
    return regions.map((region) => {
      const basis = nodes.bases[region.block]
      const at = integration(nodes.mesh, region, 2 * basis.degree + 1)
      const { count, values } = at.traces(basis)
      const loads = new Float64Array(region.cells.length * count * components)
      const sample = onNewTime([data], (time) => {
        loads.fill(0)
        at.forEachCell((_, index) => {
          for (let q = 0; q < at.weights.length; q++) {
            const given = data.at(at.positions[3 * q], at.positions[3 * q + 1], at.positions[3 * q + 2], time)
            for (let i = 0, k = index * count * components; i < count; i++) {
              for (let c = 0; c < components; c++) loads[k++] += at.weights[q] * values[q * count + i] * given[c]
            }
          }
        })
      })
      const entries = Int32Array.from(loads, (_, k) => {
        const place = Math.floor(k / components)
        const node = nodes.ofCells[region.block][region.cells[Math.floor(place / count)] * count + (place % count)]
        return node * components + (k % components)
      })
      // Bad data is refused while the run is being set up.
      sample(0)
      return { sample, entries, loads }
    })
  })
  if (parts.length === 0) return undefined
  return (time, scale, load) => {
    for (const { sample, entries, loads } of parts) {
      sample(time)
      for (let k = 0; k < entries.length; k++) load[entries[k]] += scale * loads[k]
    }
  }
}
