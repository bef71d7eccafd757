// Quadrature on the cells or facets of a mesh, for any element, dimension and map.

import { cellCount, cellMap, referenceCells, type Mesh } from "@leray/mesh"
import type { Basis } from "./elements/element.ts"
import { referenceTabulator } from "./elements/tabulate.ts"
import { unmappedBasis, type UnmappedBasis } from "./elements/unmapped.ts"
import { cellRule, facetRule, type Rule } from "./quadrature.ts"

/** A mesh, and how a space integrates over it. */
export interface FemMesh extends Mesh {
  /** Whether functions are smooth only on the children of each cell, as those of a macro element are. */
  readonly split?: boolean | undefined
  /** Whether it is the section of a body of revolution round the x axis. Every integral then has the weight 2π y. */
  readonly revolved?: boolean | undefined
}

/** A whole block of cells, or one facet of some of its cells. */
export interface Region {
  readonly block: number
  readonly facet?: number
  readonly cells?: Int32Array
}

/** A basis at the points of the current cell. */
export interface Shapes {
  readonly count: number
  /** By point, then function. */
  readonly values: Float64Array
  /** In physical coordinates: by point, then function, then axis. Empty unless they were asked for. */
  readonly gradients: Float64Array
  /** Whether the values change from cell to cell, as those of an unmapped basis do. */
  readonly varying: boolean
}

/** A rule, mapped to one cell of a region at a time. */
export interface Integration {
  readonly region: Region
  readonly affine: boolean
  /** Three coordinates for each point. Those that the mesh lacks are 0. */
  readonly positions: Float64Array
  /** They add up to the measure of the cell or facet. */
  readonly weights: Float64Array
  /** On a facet: the outward unit normal at each point. */
  readonly normals: Float64Array
  /** ∂ξₐ/∂x_b at the last point, at `a * dimension + b`. */
  readonly inverse: Float64Array
  /** Tabulates a basis. Ask before `forEachCell`, which keeps the values and the gradients current. */
  shapes(basis: Basis, withGradients?: boolean): Shapes
  /**
   * On a facet: the values that carry a flux through it. Those of a non-conforming element are its means, which the
   * two cells agree on even if the facet is curved.
   */
  traces(basis: Basis): Shapes
  /** Visits the cells. `index` counts them within the region. */
  forEachCell(visit: (cell: number, index: number) => void): void
}

/** All the cells of a mesh. */
export function wholeMesh(mesh: Mesh): Region[] {
  return mesh.blocks.map((_, block) => ({ block }))
}

/** The sum of a list. */
export function total(values: Iterable<number>): number {
  let sum = 0
  for (const value of values) sum += value
  return sum
}

/** out = gradients × inverse at one point, for the entries from `start` up to `end`. */
function pushForward(from: Float64Array, to: Float64Array, start: number, end: number, inverse: Float64Array): void {
  const dimension = inverse.length === 4 ? 2 : 3
  for (let at = start; at < end; at += dimension) {
    for (let b = 0; b < dimension; b++) {
      let sum = 0
      for (let a = 0; a < dimension; a++) sum += from[at + a] * inverse[a * dimension + b]
      to[at + b] = sum
    }
  }
}

/** Integration over a region: exact to a degree on affine cells, and two degrees higher on others; or by a rule. */
export function integration(mesh: FemMesh, region: Region, accuracy: number | Rule): Integration {
  const { dimension } = mesh
  const block = mesh.blocks[region.block]
  const cell = referenceCells[block.shape]
  const map = cellMap(mesh, block)
  const { affine, inverse } = map

  function ruleOf(degree: number): Rule {
    const { facet } = region
    return facet === undefined ? cellRule(cell, degree, mesh.split) : facetRule(cell, facet, degree, mesh.split)
  }
  const rule = typeof accuracy === "number" ? ruleOf(accuracy + (affine ? 0 : 2) + (mesh.revolved ? 1 : 0)) : accuracy
  const count = rule.weights.length
  const table = map.tabulate(rule.points)
  const positions = new Float64Array(3 * count)
  const weights = new Float64Array(count)
  const normals = new Float64Array(dimension * count)
  const referenceNormal = rule.normal && Float64Array.from(rule.points.flatMap(() => rule.normal!))
  const followed: { from: Float64Array; to: Float64Array }[] = []
  const unmapped: { evaluate: UnmappedBasis; shapes: Shapes }[] = []

  /** Nanson's formula, n ds = |J| J⁻ᵀ N dS. Sets the unit normal, and gives the length of J⁻ᵀ N. */
  function setNormal(q: number): number {
    const start = q * dimension
    pushForward(referenceNormal!, normals, start, start + dimension, inverse)
    let square = 0
    for (let b = 0; b < dimension; b++) square += normals[start + b] ** 2
    const length = Math.sqrt(square)
    for (let b = 0; b < dimension; b++) normals[start + b] /= length
    return length
  }

  function moveTo(number: number): void {
    map.moveTo(number)
    let determinant = 0
    for (let q = 0; q < count; q++) {
      if (q === 0 || !affine) determinant = Math.abs(map.differentiate(table, q))
      map.place(table, q, positions, 3 * q)
      weights[q] = rule.weights[q] * determinant * (referenceNormal ? setNormal(q) : 1)
      if (mesh.revolved) weights[q] *= 2 * Math.PI * positions[3 * q + 1]
      for (const { from, to } of followed) {
        const length = from.length / count
        pushForward(from, to, q * length, (q + 1) * length, inverse)
      }
    }
    for (const { evaluate, shapes } of unmapped) evaluate(number, positions, shapes.values, shapes.gradients)
  }

  function shapesOf(basis: Basis, withGradients = false): Shapes {
    const { values, gradients: from } = referenceTabulator(basis)(rule.points)
    const gradients = new Float64Array(withGradients ? from.length : 0)
    const shapes = { count: basis.nodes.length, values, gradients, varying: !affine && basis.unmapped === true }
    if (shapes.varying) unmapped.push({ evaluate: unmappedBasis(mesh, block, basis), shapes })
    else if (withGradients) followed.push({ from, to: gradients })
    return shapes
  }

  function traces(basis: Basis): Shapes {
    const { nodes, means } = basis
    if (!means || nodes[0].dimension === dimension) return shapesOf(basis)
    const values = Float64Array.from(
      rule.points.flatMap(() => nodes.map(({ entity }) => Number(entity === region.facet))),
    )
    return { count: nodes.length, values, gradients: new Float64Array(0), varying: false }
  }

  return {
    region,
    affine,
    positions,
    weights,
    normals,
    inverse,
    shapes: shapesOf,
    traces,
    forEachCell(visit) {
      const cells = region.cells?.length ?? cellCount(block)
      for (let index = 0; index < cells; index++) {
        const number = region.cells?.[index] ?? index
        moveTo(number)
        visit(number, index)
      }
    },
  }
}
