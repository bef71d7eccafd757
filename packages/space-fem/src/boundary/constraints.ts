// Which entries of a field the boundary conditions fix, and to what.

import type { Condition, Problem, Sampler } from "@leray/core"
import type { FieldShape } from "../nodes.ts"
import { cornerAngle, dot, plus, sameDirection, smoothNormals, touchesOf, unit, type Touch } from "./normals.ts"

type Matrix = readonly (readonly number[])[]

/** A node that is free in some directions only, which are not axes. Its boundary data is zero. */
export interface Frame {
  readonly node: number
  /** For each component, the unit vector that takes its place as an unknown; or nothing. They are orthogonal. */
  readonly axes: readonly (readonly number[] | undefined)[]
}

/** A fixed node that takes its value from several sides: Σ matrix × data. */
export interface Junction {
  readonly node: number
  readonly parts: readonly { readonly data: Sampler; readonly columns: Matrix }[]
}

/** The fixed entries of a field. */
export interface Constraints {
  /** Ascending. */
  readonly entries: Int32Array
  /** For each of them, its data; nothing stands for zero, or for the value of a junction. */
  readonly data: readonly (Sampler | undefined)[]
  readonly junctions?: readonly Junction[] | undefined
  /** Their nodes have no fixed entries. */
  readonly frames?: readonly Frame[] | undefined
  /** Changes the values of the entries after they have been sampled. */
  readonly adjust?: ((values: Float64Array, time: number) => void) | undefined
}

const ofKind = (touches: readonly Touch[], kind: Condition["kind"]): Touch[] =>
  touches.filter(({ condition }) => condition.kind === kind)

const dataOf = ({ condition }: Touch): Sampler => (condition as { data: Sampler }).data

/** The orthogonal projector onto the directions that are still free, applied to a vector. */
const project = (free: Matrix, vector: readonly number[]): number[] => free.map((row) => dot(row, vector))

/** The projector without one of its unit vectors. */
const without = (free: Matrix, axis: readonly number[]): Matrix => free.map((row, c) => plus(row, -axis[c], axis))

/** The directions in which the slip sides let a node move. Each smooth patch takes away its normal. */
function alongSlip(touches: readonly Touch[], dimension: number): Matrix {
  const axes = Array.from({ length: dimension }, (_, c) => c)
  return smoothNormals(ofKind(touches, "slip")).reduce<Matrix>(
    (free, normal) => {
      const rest = project(free, normal)
      return Math.hypot(...rest) > 100 * sameDirection ? without(free, unit(rest)) : free
    },
    axes.map((c) => axes.map((b) => Number(b === c))),
  )
}

/** A pressure side leaves its normal free, or the direction nearest to it that the slip sides allow. */
function acrossPressure(touches: readonly Touch[], start: Matrix): Matrix {
  return smoothNormals(ofKind(touches, "pressure")).reduce((free, normal) => {
    const rest = project(free, normal)
    const axis = Math.hypot(...rest) > Math.cos(cornerAngle) ? unit(rest) : rest.map(() => 0)
    return axis.map((a) => axis.map((b) => a * b))
  }, start)
}

/** Each velocity side in turn gets its own normal component, which carries its flux. The first gets what is left. */
function junctionParts(touches: readonly Touch[], start: Matrix): Junction["parts"] {
  const parts = [...new Set(touches.map(dataOf))].map((data) => ({ data, columns: start.map((it) => it.map(() => 0)) }))
  let free = start
  for (const part of parts) {
    for (const normal of smoothNormals(touches.filter((touch) => dataOf(touch) === part.data))) {
      const rest = project(free, normal)
      if (Math.hypot(...rest) < Math.sin(cornerAngle)) continue
      // u += rest (g − u)·n / (rest·n)
      for (const it of parts) {
        const missing = it.columns.map((column, c) => (it === part ? normal[c] : 0) - dot(column, normal))
        it.columns = it.columns.map((column, c) => plus(column, missing[c] / dot(rest, normal), rest))
      }
      free = without(free, unit(rest))
    }
  }
  parts[0].columns = parts[0].columns.map((column, c) => plus(column, 1, free[c]))
  return parts
}

/** An orthonormal basis of the free directions. Each vector takes the place of the component that it is nearest to. */
function axesOf(start: Matrix): Frame["axes"] {
  const axes: (number[] | undefined)[] = start.map(() => undefined)
  for (let free = start; ;) {
    const diagonal = free.map((row, c) => row[c])
    const c = diagonal.indexOf(Math.max(...diagonal))
    // The diagonal of a projector adds up to its rank.
    if (diagonal[c] < 0.25) return axes
    axes[c] = unit(free[c])
    free = without(free, axes[c])
  }
}

/**
 * The velocity's: all of it on walls and velocity sides, its normal part on slip sides, and the rest on pressure sides.
 * Where they meet, a wall wins, then a slip side, then a velocity.
 */
export function velocityConstraints({ nodes, components }: FieldShape, problem: Problem): Constraints {
  const entries: number[] = []
  const data: (Sampler | undefined)[] = []
  const junctions: Junction[] = []
  const frames: Frame[] = []

  function fix(node: number, sampler?: Sampler, axes?: Frame["axes"]): void {
    for (let c = 0; c < components; c++) {
      if (axes?.[c]) continue
      entries.push(node * components + c)
      data.push(sampler)
    }
  }

  for (const [node, touches] of [...touchesOf(nodes, problem)].toSorted(([a], [b]) => a - b)) {
    const given = ofKind(touches, "velocity")
    if (ofKind(touches, "wall").length > 0) fix(node)
    else if (given.length === 0) {
      const axes = axesOf(acrossPressure(touches, alongSlip(touches, components)))
      if (axes.every((axis, c) => axis === undefined || axis[c] === 1)) fix(node, undefined, axes)
      else frames.push({ node, axes })
    } else if (new Set(given.map(dataOf)).size === 1 && ofKind(touches, "slip").length === 0) {
      fix(node, dataOf(given[0]))
    } else {
      fix(node)
      junctions.push({ node, parts: junctionParts(given, alongSlip(touches, components)) })
    }
  }
  return { entries: Int32Array.from(entries), data, junctions, frames }
}

/** The pressure's: its value on pressure sides. On outflow and traction sides it stays unknown. */
export function pressureConstraints({ nodes }: FieldShape, problem: Problem): Constraints {
  const given = [...touchesOf(nodes, problem)]
    .flatMap(([node, touches]) => ofKind(touches, "pressure").map((touch) => ({ node, data: dataOf(touch) })))
    .filter(({ node }, k, all) => node !== all[k - 1]?.node)
    .toSorted((a, b) => a.node - b.node)
  return { entries: Int32Array.from(given, ({ node }) => node), data: given.map(({ data }) => data) }
}
