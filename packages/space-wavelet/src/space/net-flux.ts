// With no open side, as much must leave as comes in, or no stream function has the data.

import { InputError, type Box, type BoxSide, type Sampler } from "@leray/core"

/** A side with a given velocity. */
export interface MovingSide {
  readonly side: BoxSide
  readonly data: Sampler
}

/** The relative size of a net flux that round-off in the user's formulas can explain. */
export const roundOff = 1e-10

const pieces = 2048

/** The velocity at a coordinate along a side. */
export function velocityOn({ origin, size }: Box, { side, data }: MovingSide, along: number, time: number) {
  const across = origin[side.axis] + (side.high ? size[side.axis] : 0)
  return side.axis === 0 ? data.at(across, along, 0, time) : data.at(along, across, 0, time)
}

/** The largest component that a formula gives on a line through the box: its scale of round-off. */
function typicalSpeed({ origin, size }: Box, data: Sampler, time: number): number {
  const speeds = Array.from({ length: 16 }, (_, k) => {
    const [x, y] = [Math.SQRT2, Math.PI].map((step, axis) => origin[axis] + size[axis] * ((step * (k + 1)) % 1))
    try {
      return Math.hypot(...data.at(x, y, 0, time))
    } catch {
      // The formula of a side need not hold away from it.
      return 0
    }
  })
  return Math.max(...speeds)
}

/** The outward flux by Simpson's rule, and how far that can be trusted, even if the data jumps. */
function outflow(box: Box, moving: MovingSide, time: number): { flux: number; doubt: number } {
  const { axis, high } = moving.side
  const length = box.size[1 - axis]
  const normal = (piece: number): number =>
    velocityOn(box, moving, box.origin[1 - axis] + (length * piece) / pieces, time)[axis]
  let flux = 0
  let doubt = roundOff * pieces * typicalSpeed(box, moving.data, time)
  for (let piece = 0; piece < pieces; piece++) {
    const ends = (normal(piece) + normal(piece + 1)) / 2
    const middle = normal(piece + 0.5)
    flux += (ends + 2 * middle) / 3
    doubt += Math.abs(middle - ends) + roundOff * Math.abs(middle)
  }
  return { flux: ((high ? length : -length) * flux) / pieces, doubt: (length * doubt) / pieces }
}

/** Throws an `InputError` if the data itself, and not only its quadrature on the grid, has a net flux. */
export function refuseNetFlux(box: Box, sides: readonly MovingSide[], time: number): void {
  const parts = sides.map((moving) => ({ name: moving.side.name, ...outflow(box, moving, time) }))
  const net = parts.reduce((sum, { flux }) => sum + flux, 0)
  if (Math.abs(net) <= parts.reduce((sum, { doubt }) => sum + doubt, 0)) return
  const brief = (value: number): number => Number(value.toPrecision(4))
  const list = parts.map(({ name, flux }) => `${name} ${brief(flux)}`).join(", ")
  throw new InputError({
    message:
      `The velocities of the sides give a net ${net > 0 ? "outflow" : "inflow"} of ${brief(Math.abs(net))} at ` +
      `t = ${time} (outward flux: ${list}), but the fluid is incompressible and no side is open. Balance them.`,
  })
}
