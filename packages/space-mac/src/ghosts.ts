// Boundary conditions as values: fixed faces and ghost layers.

import type { Arena, Vector } from "@leray/core"
import { regionModule } from "./generated/region.ts"
import { lateralAxes, type Grid, type Side } from "./grid.ts"
import { makeHalo } from "./halo.ts"
import { outermost, type Lattice } from "./lattice.ts"

/** A side on which a component has given data. The values cover the padded plane, packed with x before y and z. */
export interface Patch {
  readonly lattice: Lattice
  readonly side: Side
}

/** The values on each patch, in order. A patch with none is at zero. */
export type PatchValues = readonly (Vector | undefined)[]

/** Fills the entries of a field that are not unknowns. */
export interface Ghosts {
  readonly patches: readonly Patch[]
  fill(field: Vector, values?: PatchValues, shift?: Vector): void
}

/** Layer `target` of an axis becomes `sign` times layer `source`, plus `factor` times the values of a patch. */
interface Rule {
  readonly axis: number
  readonly target: number
  readonly source: number
  readonly sign: number
  readonly factor: number
  readonly patch: number
}

/** The ghosts of an axis that come from other ranks. */
interface Cut {
  readonly cut: number
}

type Step = (field: Vector, values?: PatchValues, shift?: Vector) => void

const nothing = { source: 0, sign: 0, factor: 0, patch: -1 }

/** Each rule covers its whole padded plane, so this order also gives the edges and corners their values. */
function rulesOf(grid: Grid, lattice: Lattice, patches: Patch[]): (Rule | Cut)[] {
  const fixed: Rule[] = []
  const mirrored: Rule[] = []
  const wrapped: (Rule | Cut)[] = []
  const unused: Rule[] = []
  for (const side of grid.sides) {
    const { axis, high } = side
    const line = lattice.lines[axis]
    const edge = outermost(lattice, side)
    const outward = high ? 1 : -1
    const given = (high ? line.high : line.low) === "value"
    const patch = given || lattice.givenSlopes ? patches.push({ lattice, side }) - 1 : -1
    const source = line.centring === "node" ? edge - outward : edge
    let last = edge + outward
    if (given && line.centring === "node") {
      last = edge
      fixed.push({ ...nothing, axis, target: edge, factor: 1, patch })
    } else {
      // ghost = 2 value − inside (Hou and Wetton 1993, (85) and (86)), or ghost = inside + the given rise.
      mirrored.push({ axis, target: last, source, sign: given ? -1 : 1, factor: 2, patch })
    }
    if (last !== (high ? line.extent - 2 : -1)) unused.push({ ...nothing, axis, target: last + outward })
  }
  for (let axis = 0; axis < grid.dimension; axis++) {
    const { cells, periodic, parts } = grid.axes[axis]
    if (parts) wrapped.push({ cut: axis })
    if (parts || !periodic) continue
    wrapped.push({ ...nothing, axis, target: -1, source: cells - 1, sign: 1 })
    wrapped.push({ ...nothing, axis, target: cells, source: 0, sign: 1 })
  }
  return [...fixed, ...mirrored, ...wrapped, ...unused]
}

function ruleStep(arena: Arena, grid: Grid, lattice: Lattice, rule: Rule): Step {
  const { axis, sign, factor, patch } = rule
  const fillPlane = arena.shared(regionModule, "fillPlane")
  const [along, across] = lateralAxes[axis].map((lateral) => grid.axes[lateral])
  const start = (layer: number): number => 8 * (lattice.component * grid.block + (layer + 1) * grid.axes[axis].stride)
  const [target, source] = [start(rule.target), start(rule.source)]
  const tangential = patch >= 0 && lattice.faceAxis >= 0 && lattice.faceAxis !== axis
  // Each entry of a plane across x lies in a cache line of its own.
  const cost = (axis === 0 ? 8 : 1) * along.extent * across.extent
  return (field, values, shift) =>
    fillPlane(
      across.extent,
      cost,
      field.byteOffset + target,
      sign,
      sign === 0 ? 0 : field.byteOffset + source,
      factor,
      patch < 0 ? 0 : (values?.[patch]?.byteOffset ?? 0),
      shift && tangential ? shift.byteOffset + source : 0,
      along.extent,
      8 * along.stride,
      8 * across.stride,
    )
}

function cutStep(arena: Arena, grid: Grid, { component }: Lattice, axis: number): Step {
  const halo = makeHalo(arena, grid.axes[axis], { ...grid.axes[axis], size: grid.block, depth: 1, layers: 1 })
  return (field) => halo(field, component * grid.block)
}

/** The ghosts of a field with these components. */
export function makeGhosts(arena: Arena, grid: Grid, lattices: readonly Lattice[]): Ghosts {
  const patches: Patch[] = []
  const steps = lattices.flatMap((lattice) =>
    rulesOf(grid, lattice, patches).map((rule) =>
      "cut" in rule ? cutStep(arena, grid, lattice, rule.cut) : ruleStep(arena, grid, lattice, rule),
    ),
  )
  return {
    patches,
    fill(field, values, shift) {
      for (const step of steps) step(field, values, shift)
    },
  }
}
