import * as Input from "../input.ts"

/** The name of an axis. */
export type Axis = "x" | "y" | "z"

/** How squares are cut into triangles: from lower left to upper right, the other way, by turns, or by both. */
export type Cut = "diagonal" | "antidiagonal" | "alternating" | "cross"

/** What `Domain.box` takes. */
export interface BoxOptions {
  /** The length along each axis. Two lengths make a rectangle, three a cuboid. */
  readonly size: readonly number[]
  /** The number of cells along each axis. For finite elements it counts the pressure mesh. */
  readonly cells: readonly number[]
  /** The lowest corner. The default is zero. */
  readonly origin?: readonly number[] | undefined
  /** The axes along which the flow repeats. They have no sides. */
  readonly periodic?: readonly Axis[] | undefined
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
  readonly cut?: Cut | undefined
  /** The sides that need a boundary condition: those of the axes that are not periodic. */
  readonly sides: readonly BoxSide[]
}

/** The region that the fluid fills. */
export type Domain = Box

/** The names of the axes, in order. */
export const axisNames: readonly Axis[] = ["x", "y", "z"]

/** The names of a box's sides, by axis and then low or high. */
export const boxSideNames: readonly (readonly string[])[] = [
  ["left", "right"],
  ["bottom", "top"],
  ["back", "front"],
]

/** A rectangle or a cuboid. Its sides are `left`, `right` (x), `bottom`, `top` (y), `back` and `front` (z). */
function box(options: BoxOptions): Box {
  const given = options?.size?.length
  const dimension = given === 3 ? 3 : 2
  const axes = axisNames.slice(0, dimension)
  Input.checkOptions(
    "Domain.box",
    {
      size: Input.listOf("an array of 2 or 3 positive lengths", Input.positive, [2, 3]),
      cells: Input.listOf(`an array of ${dimension} whole numbers, each 1 or more`, Input.count, [dimension]),
      origin: Input.optional(Input.listOf(`an array of ${dimension} finite numbers`, Input.finite, [dimension])),
      periodic: Input.optional(Input.listOf(`an array of axes out of ${Input.show(axes)}`, Input.oneOf(...axes))),
      cut: Input.optional(Input.oneOf("diagonal", "antidiagonal", "alternating", "cross")),
    },
    options,
  )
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
    cut: options.cut,
    sides,
  }
}

/** Whether a point lies in the domain or, up to round-off, on its boundary. */
export function contains(domain: Domain, point: readonly number[]): boolean {
  return domain.size.every((length, axis) => {
    const fraction = (point[axis] - domain.origin[axis]) / length
    return fraction >= -1e-12 && fraction <= 1 + 1e-12
  })
}

/** Makes domains. */
export const Domain = { box }
