// Which entries of a field the boundary conditions fix, and to what.

import { CompositionError, type Condition, type Problem, type Sampler } from "@leray/core"
import { integration } from "../integration.ts"
import { nodesOnFacet, type FieldShape } from "../nodes.ts"

/** The fixed entries of a field. */
export interface Constraints {
  /** Ascending. */
  readonly entries: Int32Array
  /** For each of them, its data; nothing stands for zero. */
  readonly data: readonly (Sampler | undefined)[]
  /** Changes the values of the entries after they have been sampled. */
  readonly adjust?: ((values: Float64Array, time: number) => void) | undefined
}

/** How strongly a side claims a component at its nodes, given its unit normal. With 0 it leaves it free. */
type Claim = (condition: Condition, normal: Float64Array, component: number, side: string) => number

function isNormal(normal: Float64Array, component: number, side: string): boolean {
  if (normal.filter((part) => Math.abs(part) > 1e-8).length === 1) return Math.abs(normal[component]) > 0.5
  throw new CompositionError({
    message: `Side ${side} is not at right angles to an axis, as slip and pressure sides must be on finite elements. Make it a wall, a velocity or an outflow.`,
  })
}

/** A wall wins, then a slip side. Between two given velocities, each keeps the component that carries its flux. */
const velocityClaim: Claim = ({ kind }, normal, component, side) => {
  if (kind === "wall") return 5
  if (kind === "slip") return isNormal(normal, component, side) ? 4 : 0
  if (kind === "velocity") return 2 + Math.abs(normal[component])
  if (kind === "pressure") return isNormal(normal, component, side) ? 0 : 1
  return 0
}

function constraintsOf(shape: FieldShape, problem: Problem, claim: Claim, dataKind: Condition["kind"]): Constraints {
  const { nodes, components } = shape
  const { mesh } = nodes
  const winners = new Map<number, { strength: number; data: Sampler | undefined }>()
  for (const [side, regions] of Object.entries(mesh.sides)) {
    const condition = problem.conditions[side]
    const data = "data" in condition && condition.kind === dataKind ? condition.data : undefined
    for (const region of regions) {
      const basis = nodes.bases[region.block]
      const onFacet = nodesOnFacet(basis, region.facet)
      const at = integration(mesh, region, 0)
      const normal = at.normals.subarray(0, mesh.dimension)
      at.forEachCell((cell) => {
        for (let component = 0; component < components; component++) {
          const strength = claim(condition, normal, component, side)
          for (const i of onFacet) {
            const entry = nodes.ofCells[region.block][cell * basis.nodes.length + i] * components + component
            if (strength > (winners.get(entry)?.strength ?? 0)) winners.set(entry, { strength, data })
          }
        }
      })
    }
  }
  const entries = Int32Array.from(winners.keys()).sort()
  return { entries, data: Array.from(entries, (entry) => winners.get(entry)!.data) }
}

/** The velocity's: all of it on walls and velocity sides, its normal part on slip sides, the rest on pressure sides. */
export function velocityConstraints(shape: FieldShape, problem: Problem): Constraints {
  return constraintsOf(shape, problem, velocityClaim, "velocity")
}

/** The pressure's: its value on pressure sides. On outflow sides it stays unknown. */
export function pressureConstraints(shape: FieldShape, problem: Problem): Constraints {
  return constraintsOf(shape, problem, ({ kind }) => Number(kind === "pressure"), "pressure")
}
