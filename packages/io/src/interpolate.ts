// Values between the places of a geometry. A point outside gets those of the nearest place inside.

import type { CellShape, Geometry, GridGeometry, MeshGeometry } from "@leray/core"
import { evaluator, finder, lagrange, referenceCells, type Shape } from "@leray/mesh"
import { cellTypes } from "./vtk.ts"

/** The places whose values make up the value at a point, each with its weight. */
export type Stencil = (point: readonly number[]) => [place: number, weight: number][]

/** Multilinear. Beyond the outermost cell centres it goes on to the sides. */
function gridStencil({ coordinates, location }: GridGeometry): Stencil {
  const centres = (lines: Float64Array): Float64Array => lines.subarray(1).map((line, i) => (lines[i] + line) / 2)
  const axes = coordinates.map((lines) => (location === "cells" ? centres(lines) : lines))
  return (point) => {
    let stencil: ReturnType<Stencil> = [[0, 1]]
    let stride = 1
    axes.forEach((places, axis) => {
      if (places.length === 1) return
      const x = Math.min(Math.max(point[axis], coordinates[axis][0]), coordinates[axis].at(-1)!)
      let [low, high] = [0, places.length - 1]
      while (high - low > 1) {
        const middle = (low + high) >> 1
        if (places[middle] <= x) low = middle
        else high = middle
      }
      const share = (x - places[low]) / (places[high] - places[low])
      stencil = stencil.flatMap(([place, weight]): ReturnType<Stencil> => [
        [place + stride * low, weight * (1 - share)],
        [place + stride * high, weight * share],
      ])
      stride *= places.length
    })
    return stencil
  }
}

function prepareBlock({ dimension, points }: MeshGeometry, name: CellShape, cells: Int32Array) {
  const shape = name.split("-").at(-1) as Shape
  const reference = referenceCells[shape]
  const count = cellTypes[name].points
  const corners = reference.vertices.length
  const basis = lagrange(reference, count > corners ? 2 : 1)
  const linear = evaluator(lagrange(reference, 1))
  const coordinate = (node: number, axis: number): number => points[dimension * cells[node] + axis]

  /** The point of the first cell that lies nearest to a node of the basis, which orders them in its own way. */
  function pointAt({ point }: (typeof basis.nodes)[number]): number {
    linear.moveTo(point)
    const gapTo = (own: number, axis: number): number =>
      linear.values.reduce((sum, weight, corner) => sum + weight * coordinate(corner, axis), -coordinate(own, axis))
    const distance = (own: number): number => Math.hypot(...reference.vertices[0].map((_, axis) => gapTo(own, axis)))
    const distances = Array.from({ length: count }, (_, own) => distance(own))
    return distances.indexOf(Math.min(...distances))
  }

  const vertices = cells.filter((_, at) => at % count < corners)
  return { shape, vertices, cells, count, order: basis.nodes.map(pointAt), weights: evaluator(basis) }
}

/** By the Lagrange basis of each cell, whose sides are taken as straight. */
function meshStencil(geometry: MeshGeometry): Stencil {
  const { dimension, points } = geometry
  const blocks = geometry.blocks.map(({ shape, cells }) => prepareBlock(geometry, shape, cells))
  const search = finder({ dimension, points, blocks, sides: {}, periodic: [] })
  return (point) => {
    search.findNearest(point)
    const { cells, count, order, weights } = blocks[search.block]
    weights.moveTo(search.reference)
    return order.map((own, node) => [cells[count * search.cell + own], weights.values[node]])
  }
}

/** The interpolation of a geometry. */
export function stencilOf(geometry: Geometry): Stencil {
  return geometry.kind === "grid" ? gridStencil(geometry) : meshStencil(geometry)
}
