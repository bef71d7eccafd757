import { checkSide, contains, Input, InputError } from "@leray/core"
import type { Discretization, Flow, Reading, Vector } from "@leray/core"

/** What a monitor looks at. The vectors are the run's own, so read them at once. */
export interface MonitorView {
  readonly flow: Flow
  readonly space: Discretization
  velocity(): Vector
  /** Divided by the density, and with zero mean where no side fixes it. */
  pressure(): Vector
}

/** A quantity that is recorded after every step. */
export interface Monitor {
  readonly _tag: "leray/Monitor"
  /** Throws an `InputError` if the monitor does not fit the flow. `owner` starts the message. */
  check(owner: string, flow: Flow): void
  read(view: MonitorView): Reading
}

const _tag = "leray/Monitor"

/** Throws an `InputError` unless the point lies in the flow's domain. `owner` starts the message. */
export function checkPoint(owner: string, { domain }: Flow, point: readonly number[]): void {
  const { dimension, origin, size } = domain
  Input.check(`${owner}: the point`, Input.listOf(`an array of ${dimension} numbers`, Input.finite, [dimension]), point)
  if (contains(domain, point)) return
  const extent = origin.map((low, axis) => `[${low}, ${low + size[axis]}]`).join(" × ")
  throw new InputError({ message: `${owner}: the point ${Input.show(point)} must lie in the domain, ${extent}.` })
}

function atPoint(id: string, point: readonly number[], read: Monitor["read"]): Monitor {
  Input.check(`The point of ${id}`, Input.listOf("an array of coordinates", Input.finite, [1, 2, 3]), point)
  return { _tag, check: (owner, flow) => checkPoint(owner, flow, point), read }
}

function onSide(id: string, side: string, read: Monitor["read"]): Monitor {
  Input.check(`The side of ${id}`, Input.text, side)
  return { _tag, check: (owner, flow) => checkSide(owner, flow.domain, side), read }
}

/** Makes monitors. Points are interpolated to the space's order. */
export const Monitor = {
  /** The velocity at a point. */
  velocity: (point: readonly number[]): Monitor =>
    atPoint("Monitor.velocity", point, (view) => view.space.velocity.reader.at(view.velocity(), point)),

  /** The pressure at a point. */
  pressure: (point: readonly number[]): Monitor =>
    atPoint("Monitor.pressure", point, (view) => {
      return view.flow.density * view.space.pressure.reader.at(view.pressure(), point)[0]
    }),

  /** The mean of ½|u|² over the domain. */
  energy: (): Monitor => ({
    _tag,
    check: () => {},
    read: ({ space, velocity }) => space.velocity.inner(velocity(), velocity()) / (2 * space.volume),
  }),

  /** The force of the fluid on a side; in 2D, per unit of depth. */
  force: (side: string): Monitor =>
    onSide("Monitor.force", side, ({ flow, space, velocity, pressure }) => {
      return space.force(side, velocity(), pressure()).map((component) => flow.density * component)
    }),

  /** The volume that leaves through a side in unit time. */
  flux: (side: string): Monitor => onSide("Monitor.flux", side, ({ space, velocity }) => space.flux(side, velocity())),
}
