// The boxes on which parts are tried. Between them they have every kind of side.

import { Boundary, Domain, Flow, Stretch, type Axis, type FlowOptions } from "@leray/core"

/** The viscosity of every box. */
export const viscosity = 0.3

type Sides = FlowOptions["boundaries"]

function box(cells: readonly number[], boundaries: Sides, periodic: readonly Axis[], stretch?: Stretch): Flow {
  const domain = Domain.box({ size: [1.3, 0.7, 0.9].slice(0, cells.length), cells, periodic, stretch })
  return Flow.make({ domain, viscosity, boundaries, otherwise: Boundary.wall() })
}

/** Odd counts are the harder ones, and powers of two are those that every space takes. */
function boxes(boundaries: (along: number[]) => Sides, periodic: readonly Axis[] = []): Flow[] {
  const counts = [
    [7, 5],
    [16, 8],
    [3, 4, 3],
  ]
  return counts.map((cells) => box(cells, boundaries(cells.map((_, axis) => (axis === 0 ? 1 : 0))), periodic))
}

/** Boxes of unequal lengths and counts, in 2D and 3D, by the kind of side that they add to the walls; and stretched ones. */
export function boxesBySide(): Record<string, Flow[]> {
  const slip = Boundary.slip()
  return {
    wall: boxes(() => ({})),
    velocity: boxes((along) => ({ top: Boundary.velocity(along) })),
    slip: boxes(() => ({ left: slip, bottom: slip, top: slip })),
    outflow: boxes(() => ({ right: Boundary.outflow() })),
    pressure: boxes(() => ({ left: Boundary.pressure(1), top: Boundary.pressure(0) })),
    periodic: [...boxes(() => ({}), ["x"]), ...boxes(() => ({}), ["x", "y"])],
    stretched: [
      box([7, 5], { right: Boundary.outflow() }, [], { x: Stretch.sinh(1, { around: 0.3 }), y: Stretch.tanh(1) }),
      box([3, 4, 3], {}, ["x"], { y: Stretch.geometric(3, { toward: "low" }) }),
    ],
  }
}

/** The unit square, with walls all round or with no sides. */
export function square(cells: number, periodic: boolean): Flow {
  const domain = Domain.box({ size: [1, 1], cells: [cells, cells], periodic: periodic ? ["x", "y"] : [] })
  return Flow.make({ domain, viscosity, otherwise: Boundary.wall() })
}
