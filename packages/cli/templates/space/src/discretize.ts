// The operators of the space. Each is a product of the two stencils.

import type { Box, Discretization, Layout, SpaceContext, Toolkit, Vector } from "leray"
import { makeGrid, type Grid, type Target } from "./grid.ts"
import { makeForm, makeLayout } from "./layout.ts"

const axes = [0, 1]

/** The share of the divergence form in each form of convection. The rest is advective. */
const shares = { advective: 0, skew: 1 / 2, divergence: 1 }

/** Diffusion and convection, which the built-in operators and those of other packages are made from. */
function makeToolkit(grid: Grid, velocity: Layout, pressure: Layout): Toolkit {
  const { addMean, addSlope, part, count } = grid
  const [work, speed] = [new Float64Array(count), new Float64Array(count)]

  /** Where the flux of a component along an axis lies, and where the component itself does. */
  const places = (layout: Layout, c: number, axis: number): Target[] =>
    layout === velocity && c === axis ? ["centres", "faces"] : ["faces", "centres"]

  function laplacian(layout: Layout) {
    function add(field: Vector, scale: number, load: Vector): void {
      for (let c = 0; c < layout.reader.components; c++) {
        for (const axis of axes) {
          const [there, back] = places(layout, c, axis)
          addSlope(part(field, c), axis, there, 1, work.fill(0))
          addSlope(work, axis, back, -scale, part(load, c))
        }
      }
    }
    return makeForm(layout, layout, add, true)
  }

  const [ofVelocity, ofPressure] = [laplacian(velocity), laplacian(pressure)]
  return {
    diffusion: (layout) => (layout === velocity ? ofVelocity : ofPressure),
    convection(layout, kind) {
      let carrier: Vector
      let revision = 0

      function add(field: Vector, scale: number, load: Vector): void {
        for (const c of axes) {
          for (const axis of axes) {
            const [there, back] = places(layout, c, axis)
            addMean(part(carrier, axis), c, there, 1, speed.fill(0))
            // The divergence form is the slope of a product, and the advective form is the mean of one.
            addMean(part(field, c), axis, there, 1, work.fill(0))
            for (let n = 0; n < count; n++) work[n] *= speed[n]
            addSlope(work, axis, back, scale * shares[kind], part(load, c))
            addSlope(part(field, c), axis, there, 1, work.fill(0))
            for (let n = 0; n < count; n++) work[n] *= speed[n]
            addMean(work, axis, back, scale * (1 - shares[kind]), part(load, c))
          }
        }
      }

      return {
        ...makeForm(layout, layout, add),
        ignoresConstants: kind === "advective",
        get revision() {
          return revision
        },
        carry(field) {
          carrier = field
          revision++
        },
      }
    },
  }
}

/** Builds the space for one flow. */
export function discretize({ arena, problem, vectors }: SpaceContext): Discretization {
  const box = problem.domain as Box
  const grid = makeGrid(box)
  const { addSlope, part, spacing, count, steepest } = grid
  const onFaces = axes.map((c) => axes.map((axis) => (axis === c ? 0 : 0.5)))
  const velocity = makeLayout("velocity", grid, onFaces, vectors)
  const pressure = makeLayout("pressure", grid, [[0.5, 0.5]], vectors)
  const gradient = makeForm(velocity, pressure, (p, scale, load) => {
    for (const axis of axes) addSlope(p, axis, "faces", scale, part(load, axis))
  })
  const divergence = makeForm(pressure, velocity, (u, scale, load) => {
    for (const axis of axes) addSlope(part(u, axis), axis, "centres", scale, load)
  })
  const lines = (axis: number): Float64Array =>
    Float64Array.from({ length: box.cells[axis] + 1 }, (_, k) => box.origin[axis] + k * spacing[axis])
  const sources = arena.vector(count)

  return {
    volume: box.size[0] * box.size[1],
    geometry: { kind: "grid", location: "cells", coordinates: axes.map(lines) },
    // The automatic step is chosen from these.
    scales: {
      spacing: Math.min(...spacing),
      diffusion: spacing.reduce((sum, h) => sum + (steepest / h) ** 2, 0),
      convection: 1.5,
    },
    toolkit: makeToolkit(grid, velocity, pressure),
    velocity,
    pressure,
    gradient,
    divergence,
    exactProjection: true,
    // It tells solvers nothing of its matrices, so only iterative ones fit.
    structures: () => ({}),
    speeds(u) {
      let courant = 0
      for (let n = 0; n < count; n++) {
        courant = Math.max(courant, Math.abs(u[n]) / spacing[0] + Math.abs(u[count + n]) / spacing[1])
      }
      return { speed: vectors.maxAbs(u), courant }
    },
    maxDivergence(u) {
      divergence.set(u, 1, sources)
      return vectors.maxAbs(sources)
    },
    // There is no side to ask about.
    flux: () => 0,
    force: () => [0, 0],
  }
}
