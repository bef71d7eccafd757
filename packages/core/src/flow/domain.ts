import { cellOffsets, refine as refineMesh, type BoxCut } from "@leray/mesh"
import { InputError } from "../errors.ts"
import * as Input from "../input.ts"
import { domainOf, meshDomain, type MeshDomain } from "./mesh-domain.ts"
import type { Stretch } from "./stretch.ts"

/** The name of an axis. */
export type Axis = "x" | "y" | "z"

/** How squares and cubes are cut into triangles and tetrahedra. */
export type Cut = BoxCut

/** What `Domain.box` takes. */
export interface BoxOptions {
  /** The length along each axis. Two lengths make a rectangle, three a cuboid, and one an interval for transport. */
  readonly size: readonly number[]
  /** The number of cells along each axis. For finite elements it counts the pressure mesh. */
  readonly cells: readonly number[]
  /** The lowest corner. The default is zero. */
  readonly origin?: readonly number[] | undefined
  /** The axes along which the flow repeats. They have no sides. */
  readonly periodic?: readonly Axis[] | undefined
  /** Crowds the cells, as `{ y: Stretch.tanh(2) }` does toward both walls, or `{ y: (s) => s * s }` toward the bottom. */
  readonly stretch?: Stretch | undefined
  /** How a space of triangles cuts the cells. */
  readonly cut?: Cut | undefined
}

/** A side of a box: the low or high end of an axis. */
export interface BoxSide {
  readonly name: string
  readonly axis: number
  readonly high: boolean
}

/** A rectangle or a cuboid, with its cells. */
export interface Box {
  readonly _tag: "leray/Domain"
  readonly kind: "box"
  readonly dimension: number
  readonly size: readonly number[]
  readonly cells: readonly number[]
  readonly origin: readonly number[]
  /** By axis. */
  readonly periodic: readonly boolean[]
  /** Absent if the cells are even. */
  readonly stretch?: Stretch | undefined
  readonly cut?: Cut | undefined
  /** The sides that need a boundary condition: those of the axes that are not periodic. */
  readonly sides: readonly BoxSide[]
}

/** The region that the fluid fills. */
export type Domain = Box | MeshDomain

/** The fields and matrices of more cells than this do not fit in the 4 GiB of a run. */
const mostCells = 3e7

/** A law of stretching is checked at no more lines than this, so that a box which is far too large is refused at once. */
const mostCheckedLines = 1e5

/** The names of the axes, in order. */
export const axisNames: readonly Axis[] = ["x", "y", "z"]

/** The names of a box's sides, by axis and then low or high. */
export const boxSideNames: readonly (readonly string[])[] = [
  ["left", "right"],
  ["bottom", "top"],
  ["back", "front"],
]

/** The fractions of an axis at which its grid lines lie. */
function fractions(cells: number, map: Stretch[Axis]): number[] {
  return Array.from({ length: cells + 1 }, (_, i) => (map ? map(i / cells) : i / cells))
}

/** The coordinates of a box's grid lines, by axis. */
export function gridLines({ origin, size, cells, stretch }: Box): number[][] {
  return cells.map((count, axis) => {
    const inner = fractions(count, stretch?.[axisNames[axis]]).slice(1, -1)
    return [0, ...inner, 1].map((fraction) => origin[axis] + size[axis] * fraction)
  })
}

function checkStretch(stretch: Stretch, cells: readonly number[]): void {
  const example = "a law such as Stretch.tanh(2), or a function such as (s) => s * s"
  const map = Input.optional(Input.rule(example, (value) => typeof value === "function"))
  const axes = axisNames.slice(0, cells.length)
  Input.checkOptions("Domain.box: stretch", Object.fromEntries(axes.map((axis) => [axis, map])), stretch)
  axes.forEach((name, axis) => {
    const count = Math.min(cells[axis], mostCheckedLines)
    const values = fractions(count, stretch[name])
    const wrong = values.findIndex((value, i) => {
      if (typeof value !== "number" || (i > 0 && !(value > values[i - 1]))) return true
      return i % count === 0 && !(Math.abs(value - i / count) < 1e-9)
    })
    if (wrong < 0) return
    const given = `stretch.${name} gives ${Input.show(values[wrong])} at ${wrong / count}`
    throw new InputError({ message: `Domain.box: ${given}; it must increase, from 0 at 0 to 1 at 1.` })
  })
}

/** Doubles must hold the square of a volume, and tell the grid lines apart. */
function checkRange({ size, cells, origin }: BoxOptions): void {
  const inRange = Input.listOf("of lengths from 1e-50 to 1e50", Input.between(1e-50, 1e50))
  Input.check("Domain.box: size", inRange, size)
  const axis = size.findIndex((length, k) => length / cells[k] < 1e-12 * Math.abs(origin?.[k] ?? 0))
  if (axis < 0) return
  const cause = `the cells along ${axisNames[axis]} are too small to be told apart at ${origin![axis]}`
  throw new InputError({ message: `Domain.box: ${cause}. Move the origin nearer to zero.` })
}

/** A rectangle or a cuboid. Its sides are `left`, `right` (x), `bottom`, `top` (y), `back` and `front` (z). */
function box(options: BoxOptions): Box {
  const given = options?.size?.length
  const dimension = given === 1 || given === 3 ? given : 2
  const axes = axisNames.slice(0, dimension)
  Input.checkOptions(
    "Domain.box",
    {
      size: Input.listOf("an array of 2 or 3 positive lengths (or 1, for transport)", Input.positive, [1, 2, 3]),
      cells: Input.listOf(`an array of ${dimension} whole numbers, each 1 or more`, Input.count, [dimension]),
      origin: Input.optional(Input.listOf(`an array of ${dimension} finite numbers`, Input.finite, [dimension])),
      periodic: Input.optional(Input.listOf(`an array of axes out of ${Input.show(axes)}`, Input.oneOf(...axes))),
      stretch: Input.optional(Input.record("an object such as { y: (s) => s * s }")),
      cut: Input.optional(Input.oneOf("diagonal", "antidiagonal", "alternating", "cross", "five")),
    },
    options,
  )
  checkRange(options)
  if (options.stretch) checkStretch(options.stretch, options.cells)
  const periodic = axes.map((axis) => options.periodic?.includes(axis) ?? false)
  const sides = periodic.flatMap((repeats, axis) =>
    repeats ? [] : boxSideNames[axis].map((name, end) => ({ name, axis, high: end === 1 })),
  )
  return {
    _tag: "leray/Domain",
    kind: "box",
    dimension,
    size: [...options.size],
    cells: [...options.cells],
    origin: [...(options.origin ?? axes.map(() => 0))],
    periodic,
    stretch: axes.some((axis) => options.stretch?.[axis]) ? { ...options.stretch } : undefined,
    cut: options.cut,
    sides,
  }
}

/** Whether a point lies in the domain or, up to round-off, on its boundary. */
export function contains(domain: Domain, point: readonly number[]): boolean {
  if (domain.kind === "mesh") return domain.locate(point) !== undefined
  return domain.size.every((length, axis) => {
    const fraction = (point[axis] - domain.origin[axis]) / length
    return fraction >= -1e-12 && fraction <= 1 + 1e-12
  })
}

/** The same domain with every cell halved along each direction, `times` over. A mesh keeps its curved geometry. */
function refine<D extends Domain>(domain: D, times?: number): D
function refine(domain: Domain, times = 1): Domain {
  Input.check("Domain.refine: the domain", Input.tagged("a domain such as Domain.gmsh(file)", "leray/Domain"), domain)
  const whole = Input.rule("a whole number, 0 or more", (value) => Number.isInteger(value) && (value as number) >= 0)
  Input.check("Domain.refine: times", whole, times)
  if (domain.kind === "box") {
    const { size, origin, stretch, cut } = domain
    const periodic = axisNames.filter((_, axis) => domain.periodic[axis])
    return box({ size, origin, stretch, cut, periodic, cells: domain.cells.map((count) => count * 2 ** times) })
  }
  const cells = cellOffsets(domain.mesh).at(-1)! * 2 ** (domain.dimension * times)
  if (cells > mostCells) {
    const message = `Domain.refine: ${times} times gives ${cells.toPrecision(3)} cells, more than a run can hold. Refine fewer times.`
    throw new InputError({ message })
  }
  let { mesh } = domain
  for (let level = 0; level < times; level++) mesh = refineMesh(mesh)
  return domainOf(mesh, domain.notSides)
}

/** Makes domains. */
export const Domain = { box, mesh: meshDomain, refine }
