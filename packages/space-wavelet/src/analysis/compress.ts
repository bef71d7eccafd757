import { Input, InputError, type Diagram, type Field, type GridGeometry, type Vector } from "@leray/core"
import { makeBases, type Grid } from "../space/grid.ts"
import { makeLoad } from "../space/integration.ts"
import { geometryOf, makeReader } from "../space/reader.ts"
import { degreeRule } from "../space/space.ts"
import { makeWallData } from "../space/wall-data.ts"
import { makeSolenoidal, plainMass } from "../stream/solenoidal.ts"
import { expand, withGrid } from "./expansion.ts"
import { coefficientMap, defaultThreshold } from "./map.ts"
import { sampledOf, vectorField, type Sampled, type VelocitySource } from "./source.ts"

/** The options of `Wavelet.compress`. Give at most one of `threshold` and `keep`. */
export interface CompressOptions {
  /** Drops each wavelet whose part of the velocity has at most this share of its L² norm. The default is 1e-4. */
  readonly threshold?: number | undefined
  /** Keeps this many wavelets, the largest. */
  readonly keep?: number | undefined
  /**
   * `"free"`, the default, compresses the boundary values with the rest. `"kept"` holds them as they are, so that a
   * wall stays a wall; their net flux must then be zero.
   */
  readonly sides?: "free" | "kept" | undefined
  /** The degree of the stream function's splines. The default is 2. */
  readonly degree?: 2 | 3 | undefined
}

/** A velocity made of few divergence-free wavelets. Its errors are in L², relative to the source's norm. */
export interface Compression {
  /** The places of the velocity's `values`. */
  readonly geometry: GridGeometry
  /** It is free of divergence at every point. */
  readonly velocity: Field<number[]>
  /** The wavelets that are kept. */
  readonly kept: number
  /** The wavelets of the grid. */
  readonly total: number
  /** The share of the norm that the largest dropped wavelet has. */
  readonly largestDropped: number
  /** The distance from the source. */
  readonly error: number
  /** The distance with every wavelet kept, which is due to the source's divergence and to the grid. */
  readonly fitError: number
  /** The map of the kept coefficients, for `drawDiagram`. */
  readonly map: Diagram
}

const owner = "Wavelet.compress"

function checkOptions(options: CompressOptions): void {
  const whole = Input.rule("a whole number, 0 or more", (value) => Number.isInteger(value) && (value as number) >= 0)
  const fields = {
    threshold: Input.optional(Input.nonNegative),
    keep: Input.optional(whole),
    sides: Input.optional(Input.oneOf("free", "kept")),
    degree: degreeRule,
  }
  Input.checkOptions(owner, fields, options)
  if (options.threshold === undefined || options.keep === undefined) return
  throw new InputError({ message: `${owner}: threshold and keep are both given. Give one of them.` })
}

/** ‖source − field‖ */
function distance(grid: Grid, { data, time }: Sampled, field: Vector): number {
  let sum = 0
  makeReader(grid, grid.velocity).visit(field, (x, y, z, component, value, weight) => {
    sum += weight * (data.at(x, y, z, time)[component] - value) ** 2
  })
  return Math.sqrt(sum)
}

/** The entries that have a wavelet, from the largest down. */
function ranked(sizes: Float64Array): number[] {
  return [...sizes.keys()].filter((entry) => sizes[entry] >= 0).sort((a, b) => sizes[b] - sizes[a])
}

/**
 * Fits divergence-free wavelets to a velocity on a rectangle, and drops the small ones. Throws an `InputError` for bad
 * input.
 */
export function compress(source: VelocitySource, options: CompressOptions = {}): Compression {
  const sampled = sampledOf(owner, source)
  checkOptions(options)
  const { box, data, time } = sampled
  const { threshold = defaultThreshold, keep, sides = "free", degree = 2 } = options
  const bases = makeBases(box, degree, () => (sides === "kept" ? 2 : 0))

  return withGrid(bases, (grid) => {
    const [load, velocity, dropped] = [0, 1, 2].map(() => grid.sweeps.arena.vector(2 * grid.sweeps.size))
    const norm = distance(grid, sampled, velocity)
    const relative = (size: number): number => (size === 0 ? 0 : size / norm)
    const conditions = Object.fromEntries(box.sides.map(({ name }) => [name, { kind: "velocity", data } as const]))
    const boundary = sides === "kept" ? makeWallData(grid, conditions)?.(time) : undefined
    const { add, solve, psi } = makeSolenoidal(grid, "cg")
    makeLoad(grid, grid.velocity)(data, time, load)
    solve(plainMass, load, boundary ?? velocity, velocity)
    const fitError = distance(grid, sampled, velocity)

    const expansion = expand(grid, psi)
    const order = ranked(expansion.sizes)
    const kept = new Set(
      keep === undefined ? order.filter((k) => expansion.sizes[k] > threshold * norm) : order.slice(0, keep),
    )
    expansion.addPart((entry) => !kept.has(entry), 1, dropped)
    grid.vectors.add(velocity, -1, dropped)
    add(plainMass, dropped, 1, load.fill(0))

    return {
      geometry: geometryOf(bases),
      velocity: vectorField(bases, bases.velocity, velocity, time),
      kept: kept.size,
      total: order.length,
      largestDropped: relative(expansion.sizes[order[kept.size]] ?? 0),
      // The fit is an orthogonal projection, so what it misses is orthogonal to what is dropped.
      error: relative(Math.sqrt(fitError ** 2 + grid.vectors.dot(load, dropped))),
      fitError: relative(fitError),
      map: coefficientMap(grid, expansion, norm || 1, (entry) => kept.has(entry)),
    }
  })
}
