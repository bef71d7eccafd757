import {
  lazy,
  type CarriedForm,
  type Form,
  type Indices,
  type Layout,
  type MemoryContext,
  type Vector,
} from "@leray/core"
import { sparseOps, type SparseMatrix } from "@leray/linalg"
import { cellOffsets, type Mesh } from "@leray/mesh"
import type { Nodes } from "../nodes.ts"
import { affineMaps } from "./affine.ts"
import { couple, type Coupling } from "./pattern.ts"

/** A form as a matrix over all entries of its layouts, the fixed ones too. */
export interface Assembled {
  /** The number of components that share the matrix. With 1, the matrix has a row for each component of a node. */
  readonly width: number
  /** The matrix, with its current values. It is assembled when first asked for, and its pattern never changes. */
  matrix(): SparseMatrix
}

/** What the forms of one space share. */
export interface Assembler extends MemoryContext {
  readonly mesh: Mesh
  /** The number of each block's first cell. */
  readonly offsets: readonly number[]
  /** The matrix of each form that this space has made. */
  readonly assembled: WeakMap<Form, Assembled>
  coupling(row: Nodes, column: Nodes): Coupling
  /** The nodes of each cell of a block, in the arena. */
  cellNodes(nodes: Nodes, block: number): Indices
  /** For each cell of an affine block, |J| and then ∂ξₐ/∂x_b by rows. */
  maps(block: number): Vector
  /** Makes a form out of its description, which it extends, and its matrix. */
  form<Description extends Omit<Form, "add" | "set">>(description: Description, matrix: Assembled): Description & Form
  /** Makes a form that depends on a velocity. When it is first used after `carry`, `assemble` adds to its zeros. */
  carriedForm(
    parts: Assembled & { layout: Layout; ignoresConstants: boolean },
    assemble: (w: Vector) => void,
  ): CarriedForm
}

/** The assembler of a mesh. */
export function makeAssembler({ arena, vectors }: MemoryContext, mesh: Mesh): Assembler {
  const { multiply } = sparseOps(arena)
  const assembled = new WeakMap<Form, Assembled>()
  const couplings: { row: Nodes; column: Nodes; coupling: Coupling }[] = []
  const cellNodes = new WeakMap<Int32Array, Indices>()
  const maps = mesh.blocks.map((_, block) => lazy(() => affineMaps(arena, mesh, block)))
  const assembler: Assembler = {
    arena,
    vectors,
    mesh,
    offsets: cellOffsets(mesh),
    assembled,
    coupling(row, column) {
      const known = couplings.find((it) => it.row === row && it.column === column)
      if (known) return known.coupling
      couplings.push({ row, column, coupling: couple(arena, row, column) })
      return couplings.at(-1)!.coupling
    },
    cellNodes({ ofCells }, block) {
      const list = ofCells[block]
      if (!cellNodes.has(list)) cellNodes.set(list, arena.indices(list.length)).get(list)!.set(list)
      return cellNodes.get(list)!
    },
    maps: (block) => maps[block](),
    form(description, { width, matrix }) {
      const products: Pick<Form, "add" | "set"> = {
        add: (field, scale, load) => multiply(load, 1, scale, matrix(), field, width),
        set: (field, scale, load) => multiply(load, 0, scale, matrix(), field, width),
      }
      const form = Object.assign(description, products)
      assembled.set(form, { width, matrix })
      return form
    },
    carriedForm({ layout, ignoresConstants, width, matrix }, assemble) {
      let pending: Vector | undefined
      const description = {
        row: layout,
        column: layout,
        symmetric: false,
        ignoresConstants,
        revision: 0,
        carry(carrier: Vector): void {
          pending = carrier
          description.revision++
        },
      }
      function current(): SparseMatrix {
        if (pending === undefined) return matrix()
        matrix().values.fill(0)
        assemble(pending)
        pending = undefined
        return matrix()
      }
      return assembler.form(description, { width, matrix: current })
    },
  }
  return assembler
}
