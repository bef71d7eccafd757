// Reads fields without arena memory.

import { InputError, lazy, type CellShape, type FieldReader, type MeshGeometry } from "@leray/core"
import { cellMap, locator, type Shape } from "@leray/mesh"
import { isContinuous, type Basis, type Element } from "./elements/element.ts"
import { linear, quadratic } from "./elements/lagrange.ts"
import { refinedLinear } from "./elements/macro.ts"
import { referenceTabulator } from "./elements/tabulate.ts"
import { unmappedBasis } from "./elements/unmapped.ts"
import { integration, wholeMesh, type FemMesh } from "./integration.ts"
import { numberNodes, valueAt, type FieldShape, type Nodes } from "./nodes.ts"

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

/** The same element with every node owned by its cell. */
function broken(element: Element): Element {
  return (cell) => {
    const basis = element(cell)
    return { ...basis, nodes: basis.nodes.map(({ point }) => ({ dimension: cell.dimension, entity: 0, point })) }
  }
}

/** The view whose cells can show fields with these bases. If a field jumps, each cell has points of its own. */
export function makeView(mesh: FemMesh, bases: readonly Basis[]): View {
  const isQuadratic = bases.some(({ degree }) => degree > 1) || mesh.blocks.some(({ curved }) => curved)
  const element = mesh.split ? refinedLinear : isQuadratic ? quadratic : linear
  return {
    points: lazy(() => numberNodes({ ...mesh, periodic: [] }, bases.every(isContinuous) ? element : broken(element))),
    locate: lazy(() => locator(mesh)),
  }
}

/** The points of every piece of every macro cell. */
function piecesOf({ nodes, pieces }: Basis, cells: Int32Array): Int32Array {
  const local = pieces!.flat()
  return new Int32Array((cells.length / nodes.length) * local.length).map(
    (_, at) => cells[Math.floor(at / local.length) * nodes.length + local[at % local.length]],
  )
}

/** The points and cells of a view. */
export function geometryOf(view: View): MeshGeometry {
  const { mesh, bases, ofCells, positions } = view.points()
  const blocks = bases.map((basis, block) => ({
    shape: basis.degree > 1 ? quadraticShapes[basis.cell.shape]! : (basis.cell.shape as CellShape),
    cells: basis.pieces ? piecesOf(basis, ofCells[block]) : ofCells[block],
  }))
  const points = positions.filter((_, k) => k % 3 < mesh.dimension)
  return { kind: "mesh", dimension: mesh.dimension, points, blocks }
}

/** Evaluates the finite element function itself. On a facet where it jumps, `at` gives one of the two values. */
export function makeReader(shape: FieldShape, view: View): FieldReader {
  const { nodes, components } = shape
  const { mesh, bases } = nodes
  const tabulators = bases.map(referenceTabulator)
  const unmapped = bases.map((basis, block) =>
    lazy(() => basis.unmapped === true && !isAffine(block) && unmappedBasis(mesh, mesh.blocks[block], basis)),
  )
  const isAffine = (block: number): boolean => cellMap(mesh, mesh.blocks[block]).affine
  return {
    components,
    at(field, point) {
      const found = view.locate()(point)
      if (!found)
        throw new InputError({ message: `The point [${point.join(", ")}] lies outside the domain. Choose one inside.` })
      const { values, gradients } = tabulators[found.block]([found.reference])
      const evaluate = unmapped[found.block]()
      if (evaluate) evaluate(found.cell, Float64Array.of(point[0], point[1], point[2] ?? 0), values, gradients)
      return Array.from({ length: components }, (_, c) => valueAt(shape, field, found.block, found.cell, values, 0, c))
    },
    sample(field) {
      const points = view.points()
      const samples = new Float64Array(points.count * components)
      points.bases.forEach(({ nodes: places }, block) => {
        const at = integration(mesh, { block }, { points: places.map((it) => it.point), weights: places.map(() => 0) })
        const { values } = at.shapes(bases[block])
        at.forEachCell((cell) => {
          for (let q = 0; q < places.length; q++) {
            const first = points.ofCells[block][cell * places.length + q] * components
            for (let c = 0; c < components; c++) samples[first + c] = valueAt(shape, field, block, cell, values, q, c)
          }
        })
      })
      return samples
    },
    visit(field, visitor) {
      for (const region of wholeMesh(nodes.mesh)) {
        const basis = nodes.bases[region.block]
        // The square of the error's leading term has degree 2k + 2.
        const at = integration(nodes.mesh, region, 2 * Math.max(1, basis.degree) + 3)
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
