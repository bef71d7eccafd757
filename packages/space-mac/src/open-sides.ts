// What convection gains on outflow and pressure sides, beyond the stencil of the interior. Below, w is the carrier's
// outward component on the side, and h the width of the cells there.

import { isOpen, type ConvectionForm, type Vector } from "@leray/core"
import type { Grid, Side } from "./grid.ts"
import { entryOf, forEachPoint, layerOf, outermost, unknownsOf, type Lattice } from "./lattice.ts"
import { weightsAt, widthOf } from "./metric.ts"

/** The outermost unknowns of one component at one open side. Each gains `centre` u + `inner` u(inward). */
export interface OpenLayer {
  readonly lattice: Lattice
  readonly side: Side
  readonly entries: Int32Array
  /** From an entry to its neighbour inside the domain. */
  readonly inward: number
  readonly width: number
  /** Twice the share of each entry's control volume that lies in the cell before it. */
  readonly before: Float64Array
  readonly centre: Float64Array
  readonly inner: Float64Array
}

/** The terms of a convection form on the open sides. */
export interface OpenTerms {
  readonly layers: readonly OpenLayer[]
  /** Works out the coefficients for a carrier. */
  carry(carrier: Vector): void
  /** load += scale × the terms */
  add(field: Vector, scale: number, load: Vector): void
}

function makeLayer(lattice: Lattice, side: Side): OpenLayer {
  const list: number[] = []
  const layer = layerOf(unknownsOf(lattice), side.axis, outermost(lattice, side))
  const shares: number[] = []
  const { faceAxis, lines } = lattice
  forEachPoint(layer, (...point) => {
    list.push(entryOf(lattice, ...point))
    shares.push(faceAxis < 0 ? 1 : weightsAt(lines[faceAxis], "node", point[faceAxis]).before)
  })
  const normal = lines[side.axis]
  const inward = (side.high ? -1 : 1) * normal.stride
  const metric = { width: widthOf(normal, side.high ? normal.cells - 1 : 0), before: Float64Array.from(shares) }
  const zeros = (): Float64Array => new Float64Array(list.length)
  return { lattice, side, entries: Int32Array.from(list), inward, ...metric, centre: zeros(), inner: zeros() }
}

/** The open sides' terms for the components of a field. */
export function makeOpenTerms(
  grid: Grid,
  lattices: readonly Lattice[],
  form: ConvectionForm,
  backflow: boolean,
): OpenTerms {
  const open = grid.sides.filter((side) => isOpen(side.condition))
  const layers = open.flatMap((side) => lattices.map((lattice) => makeLayer(lattice, side)))

  /**
   * The normal component. Its mirrored ghost cancels the transport across the side, which is put back here as the
   * balance of a half cell with the flux w u on the side. The skew form then does the work ½ w u², as it should.
   */
  function carryFaces({ side, entries, inward, width, centre, inner }: OpenLayer, carrier: Vector): void {
    const scale = (side.high ? 1 : -1) / width
    const outflow = side.condition.kind === "outflow"
    for (let n = 0; n < entries.length; n++) {
      const w = scale * carrier[entries[n]]
      const inside = form === "advective" ? w : (w + scale * carrier[entries[n] + inward]) / 2
      centre[n] = form === "divergence" ? 2 * w - inside : w
      inner[n] = -inside
      if (w >= 0) continue
      if (!outflow) {
        // A difference taken downwind would be unstable, and ∂u/∂n = 0 on a pressure side.
        centre[n] -= inside
        inner[n] = 0
      } else if (backflow) {
        centre[n] -= w
      }
    }
  }

  /**
   * The other components. With no slope they gain the backflow term −½ min(w, 0) u / h. With a zero value they gain
   * ½ max(w, 0) u / h, which cancels the energy that the ghost −u makes where fluid leaves. As u is O(h) there, this
   * is an error of the same order as the ghost's own.
   */
  function carryCells({ lattice, side, entries, inward, width, before, centre }: OpenLayer, carrier: Vector): void {
    const line = lattice.lines[side.axis]
    const free = (side.high ? line.high : line.low) === "slope"
    if (free && !backflow) return
    const scale = (side.high === free ? -1 : 1) / (4 * width)
    const toFace = (side.axis - lattice.component) * grid.block - (side.high ? inward : 0)
    for (let n = 0; n < entries.length; n++) {
      const face = entries[n] + toFace
      centre[n] = Math.max(scale * ((2 - before[n]) * carrier[face] + before[n] * carrier[face - lattice.back]), 0)
    }
  }

  return {
    layers,
    carry(carrier) {
      for (const layer of layers) {
        if (layer.lattice.faceAxis === layer.side.axis) carryFaces(layer, carrier)
        else carryCells(layer, carrier)
      }
    },
    add(field, scale, load) {
      for (const { entries, inward, centre, inner } of layers) {
        for (let n = 0; n < entries.length; n++) {
          const entry = entries[n]
          load[entry] += scale * (centre[n] * field[entry] + inner[n] * field[entry + inward])
        }
      }
    },
  }
}
