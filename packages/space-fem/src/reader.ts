// Reads fields without arena memory.

import { InputError, type CellShape, type FieldReader, type MeshGeometry } from "@leray/core"
import { locator, tabulator, type Mesh, type Shape } from "@leray/mesh"
import { linear, quadratic } from "./elements/lagrange.ts"
import { integration, wholeMesh } from "./integration.ts"
import { lazy, numberNodes, valueAt, type FieldShape, type Nodes } from "./nodes.ts"

/** What the readers of a space share. Each part is made when first wanted. */
export interface View {
  /** The points at which fields are written out. Periodic images are separate points. */
  readonly points: () => Nodes
  readonly locate: () => ReturnType<typeof locator>
}

const quadraticShapes: Partial<Record<Shape, CellShape>> = {
  triangle: "quadratic-triangle",
  quadrilateral: "biquadratic-quadrilateral",
  tetrahedron: "quadratic-tetrahedron",
  hexahedron: "triquadratic-hexahedron",
}

/** The view whose cells have the velocity's degree. */
export function makeView(mesh: Mesh, degree: number): View {
  return {
    points: lazy(() => numberNodes({ ...mesh, periodic: [] }, degree > 1 ? quadratic : linear)),
    locate: lazy(() => locator(mesh)),
  }
}

/** The points and cells of a view. */
export function geometryOf(view: View): MeshGeometry {
  const { mesh, bases, ofCells, positions } = view.points()
  const blocks = bases.map(({ cell, degree }, block) => ({
    shape: degree > 1 ? quadraticShapes[cell.shape]! : (cell.shape as CellShape),
    cells: ofCells[block],
  }))
  const points = positions.filter((_, k) => k % 3 < mesh.dimension)
  return { kind: "mesh", dimension: mesh.dimension, points, blocks }
}

/** Evaluates the finite element function itself. Where it jumps, `sample` gives the mean of the cells that meet. */
export function makeReader(shape: FieldShape, view: View): FieldReader {
  const { nodes, components } = shape
  const tabulators = nodes.bases.map(tabulator)
  return {
    components,
    at(field, point) {
      const found = view.locate()(point)
      if (!found) throw new InputError({ message: `The point [${point.join(", ")}] lies outside the domain.` })
      const { values } = tabulators[found.block]([found.reference])
      return Array.from({ length: components }, (_, c) => valueAt(shape, field, found.block, found.cell, values, 0, c))
    },
    sample(field) {
      const points = view.points()
      const sums = new Float64Array(points.count * components)
      const counts = new Int32Array(points.count)
      points.bases.forEach((basis, block) => {
        const count = basis.nodes.length
        const { values } = tabulators[block](basis.nodes.map((node) => node.point))
        points.ofCells[block].forEach((point, at) => {
          counts[point]++
          for (let c = 0; c < components; c++) {
            sums[point * components + c] += valueAt(shape, field, block, Math.floor(at / count), values, at % count, c)
          }
        })
      })
      return sums.map((sum, k) => sum / counts[Math.floor(k / components)])
    },
    visit(field, visitor) {
      for (const region of wholeMesh(nodes.mesh)) {
        const basis = nodes.bases[region.block]
        // The square of the error's leading term has degree 2k + 2.
        const at = integration(nodes.mesh, region, 2 * basis.degree + 3)
        const { positions, weights } = at
        const { values } = at.shapes(basis)
        at.forEachCell((cell) => {
          for (let q = 0; q < weights.length; q++) {
            for (let c = 0; c < components; c++) {
              const value = valueAt(shape, field, region.block, cell, values, q, c)
              visitor(positions[3 * q], positions[3 * q + 1], positions[3 * q + 2], c, value, weights[q])
            }
          }
        })
      }
    },
  }
}
