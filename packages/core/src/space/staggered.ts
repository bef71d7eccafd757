// The arrays of a staggered grid, for plugins that bring their own kernels.
//
// Along an axis, index i is cell i or that cell's low face. A *plane* is a layer of cells across the last axis: a row,
// in 2D. A kernel takes a range of planes, writes only there, and leaves one partial value per plane for a reduction.

import type { Vector } from "@leray/kernels"
import type { Form, Layout } from "./layout.ts"

/** What lies beyond the cells at one end of an axis: more cells, as on a periodic axis, or a side of some kind. */
export type GridEnd = "cells" | "closed" | "outflow" | "pressure"

/** One axis of the cells that the arrays hold, which may be a part of the domain's. */
export interface StaggeredAxis {
  readonly cells: number
  /** The faces that may be unknowns: one more than the cells if the high end is an open side. */
  readonly faces: number
  /** The number in the domain of cell 0, and the domain's count of cells. */
  readonly first: number
  readonly total: number
  /** The coordinate of the domain's low end. */
  readonly origin: number
  /** Whether the cells differ in width. A plugin whose kernels need even cells must then refuse the flow. */
  readonly stretched: boolean
  /** The width of every cell, or NaN if the axis is stretched. */
  readonly spacing: number
  /** An upper bound of the eigenvalues of the second difference along the axis. */
  readonly stiffness: number
  readonly low: GridEnd
  readonly high: GridEnd
  /** The coordinate of a cell's low face. Any index will do: cells are mirrored at a side, and otherwise go on. */
  face(cell: number): number
  /** The width of a cell. Its centre lies midway between its faces. */
  width(cell: number): number
  /** The distance between the centres of the two cells at a face, which is the width of that face's control volume. */
  gap(face: number): number
  /** Stores one number for each index from −4 to `cells` + 4, for a kernel, and gives the byte address of number 0. */
  tabulate(valueAt: (index: number) => number): number
}

/** How an array of cells is stored, counted in entries. */
export interface CellBlock {
  readonly size: number
  /** The entry of cell (0, 0, 0). */
  readonly corner: number
  /** Always three. The first is 1, and the third is 0 in 2D. */
  readonly strides: readonly number[]
}

/** Which ghosts to fill, and how. */
export interface GhostOptions {
  readonly layers: number
  /** The only axis to fill along. The default is all of them, with the edges and the corners. */
  readonly axis?: number | undefined
  /** Whether the ghosts beyond a side mirror the cells. If not, they are left alone. */
  readonly mirror: boolean
}

/** A block with ghost layers all round, and two more spare entries at the end of each row. */
export interface PaddedBlock extends CellBlock {
  /** Plans a filling of the ghosts. Beyond a side they become the mirror image of `mirrored`, by default the array. */
  ghosts(options: GhostOptions): <Values extends Vector | Float32Array>(array: Values, mirrored?: Values) => void
}

/** −D (β G ·) on the pressure's layout. */
export interface WeightedDiffusion extends Form {
  /** β on every face of every cell, in the velocity's layout. */
  readonly coefficients: Vector
  /** Tells solvers that the coefficients have been written. */
  changed(): void
}

/** A staggered grid. A space that has one provides `"staggered"`. */
export interface StaggeredGrid {
  readonly dimension: number
  /** Always three. In 2D the third is one cell of unit thickness. */
  readonly axes: readonly StaggeredAxis[]
  /** The pressure, and each component of the velocity after the one before. It has one layer of ghosts. */
  readonly block: CellBlock
  /** A block with `depth` layers of ghosts. Other counts of cells give a coarser grid with the same ends. */
  padded(depth: number, cells?: readonly number[]): PaddedBlock
  /** A new form: the part of a layout's diffusion that runs along these axes. */
  diffusionAlong(layout: Layout, axes: readonly number[]): Form
  /** A new form, with coefficients of its own. */
  weightedDiffusion(): WeightedDiffusion
  /** The sum over the domain of one value per plane, taken in order. */
  sum(partials: Float64Array): number
  /** The largest of them, or NaN if one is. */
  max(partials: Float64Array): number
}

/** A sum of forms on the pressure's layout of an even grid, as α p − D ((γ + δ β) G p). */
export interface StaggeredStructure {
  readonly grid: StaggeredGrid
  /** α, γ and δ are the dot products of these three with the weights. */
  readonly identity: readonly number[]
  readonly diffusion: readonly number[]
  readonly weighted: readonly number[]
  /** β, if one of the forms has it. */
  readonly coefficients: Vector | undefined
}
