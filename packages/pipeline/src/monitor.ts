import { checkSide, Input, InputError } from "@leray/core"
import type { Discretization, FieldReader, Flow, InnerFluid, Reading, Vector } from "@leray/core"
import { gradientOf, vorticityAt, wallShearOn, type Gradient } from "./derived/gradient.ts"
import { checkCoordinates, checkLine, checkPoint, lineCount, pointsAlong } from "./derived/points.ts"
import { checkPlane } from "./derived/stream-function.ts"
import { fractionIn } from "./derived/wetted.ts"

/** What a monitor looks at. The vectors are the run's own, so read them at once. */
export interface MonitorView {
  readonly flow: Flow
  readonly space: Discretization
  velocity(): Vector
  /** Divided by the density, and with zero mean where no side fixes it. */
  pressure(): Vector
  /** The pressure that the run reports, divided by the density, with its reader. A stage may have post-processed it. */
  reportedPressure(): { readonly reader: FieldReader; readonly field: Vector; readonly time: number }
  /** A scalar of the flow, in the layout `space.scalars[name]`. */
  scalar(name: string): Vector
  /** The force of the fluid on a side or an obstacle, divided by the density; from the momentum residual if the space can. */
  force(side: string): number[]
  /** The diffusive flux of a scalar through a side, outward. */
  scalarFlux(name: string, side: string): number
  /** The inner one, if there are two fluids. */
  readonly innerFluid?: InnerFluid | undefined
  /** The force that holds the bulk velocity, if the flow has one. */
  readonly drivingForce?: Vector | undefined
  /** The numbers that the scheme keeps besides its fields, by name. */
  readonly numbers: ReadonlyMap<string, Vector>
  /** The stream function of a 2D flow. It is found once in a step, however many points are read. */
  streamFunction(point: readonly number[]): number
}

/** A quantity that is recorded after every step. */
export interface Monitor {
  readonly _tag: "leray/Monitor"
  /** Throws an `InputError` if the monitor does not fit the flow. `owner` starts the message. */
  check(owner: string, flow: Flow): void
  read(view: MonitorView): Reading
}

const _tag = "leray/Monitor"

function checkFluid(owner: string, flow: Flow): void {
  if (flow.equations !== "transport") return
  const message = `${owner}: a "transport" flow solves for no velocity or pressure. Use Monitor.scalar(name, point).`
  throw new InputError({ message })
}

/** The check of a monitor that reads the scalar of this name. */
function scalarCheck(id: string, name: string): Monitor["check"] {
  Input.check(`The name of ${id}`, Input.text, name)
  return (owner, flow) => {
    const names = Object.keys(flow.scalars)
    if (names.includes(name)) return
    const allowed =
      names.length > 0
        ? `Its scalars are ${names.join(", ")}.`
        : "It has no scalars; add one to Flow.make, or leave this monitor out."
    throw new InputError({
      message: `${owner}: the flow has no scalar "${name}".${Input.suggest(name, names)} ${allowed}`,
    })
  }
}

const coordinates = Input.listOf("an array of coordinates", Input.finite, [1, 2, 3])

const velocityGradient = ({ flow, space, velocity }: MonitorView): Gradient =>
  gradientOf(flow.domain, space.velocity.reader, velocity())

/** All that is solved for at a point: `velocity`, `pressure`, and the scalars by name. */
function valuesAt({ flow, space, ...view }: MonitorView, points: readonly number[][]): Reading[] {
  const fluid = flow.equations === "transport" ? undefined : { u: view.velocity(), p: view.reportedPressure() }
  return points.map((point) => ({
    ...(fluid && {
      velocity: space.velocity.reader.at(fluid.u, point),
      pressure: flow.density * fluid.p.reader.at(fluid.p.field, point)[0],
    }),
    ...Object.fromEntries(
      Object.keys(flow.scalars).map((name) => [name, space.scalars![name].reader.at(view.scalar(name), point)[0]]),
    ),
  }))
}

function atPoint(id: string, point: readonly number[], read: Monitor["read"], checkField = checkFluid): Monitor {
  Input.check(`The point of ${id}`, coordinates, point)
  function check(owner: string, flow: Flow): void {
    checkField(owner, flow)
    checkPoint(owner, flow, point)
  }
  return { _tag, check, read }
}

/** A quantity that adds up over faces. A group that overlaps others is made of several sides. */
function onSide(
  id: string,
  side: string,
  measure: (view: MonitorView, side: string) => number | number[],
  checkField = checkFluid,
): Monitor {
  Input.check(`The side of ${id}`, Input.text, side)
  function check(owner: string, flow: Flow): void {
    checkField(owner, flow)
    checkSide(owner, flow.domain, side)
  }
  function read(view: MonitorView): Reading {
    const { domain } = view.flow
    const groups = (domain.kind === "mesh" && domain.mesh.groups) || {}
    const parts = (Object.hasOwn(groups, side) ? groups[side] : [side]).map((part) => measure(view, part))
    return parts.reduce((sum, part) =>
      typeof sum === "number" ? sum + (part as number) : sum.map((value, c) => value + (part as number[])[c]),
    )
  }
  return { _tag, check, read }
}

/** Makes monitors. Points are interpolated to the space's order. */
export const Monitor = Input.strict("Monitor", {
  /** The velocity at a point. */
  velocity: (point: readonly number[]): Monitor =>
    atPoint("Monitor.velocity", point, (view) => view.space.velocity.reader.at(view.velocity(), point)),

  /** The pressure at a point. */
  pressure: (point: readonly number[]): Monitor =>
    atPoint("Monitor.pressure", point, (view) => {
      const { reader, field } = view.reportedPressure()
      return view.flow.density * reader.at(field, point)[0]
    }),

  /** ∇×u at a point: a number in 2D, and a vector in 3D. */
  vorticity: (point: readonly number[]): Monitor =>
    atPoint("Monitor.vorticity", point, (view) => vorticityAt(velocityGradient(view), point)),

  /** In 2D, the ψ with u = ∂ψ/∂y and v = −∂ψ/∂x. It is zero at the lowest point of the domain, the leftmost of them. */
  streamFunction(point: readonly number[]): Monitor {
    function check(owner: string, flow: Flow): void {
      checkFluid(owner, flow)
      checkPlane(owner, flow)
    }
    return atPoint("Monitor.streamFunction", point, (view) => view.streamFunction(point), check)
  },

  /** The shear stress of the fluid on a side, as a vector, at the side's point that is nearest to the given one. */
  wallShear(side: string, point: readonly number[]): Monitor {
    Input.check("The point of Monitor.wallShear", coordinates, point)
    const meters = new WeakMap<Flow, ReturnType<typeof wallShearOn>>()
    const monitor = onSide("Monitor.wallShear", side, (view) => {
      if (!meters.has(view.flow)) meters.set(view.flow, wallShearOn(view.flow, side))
      return meters.get(view.flow)!(velocityGradient(view), point, fractionIn(view.space, view.innerFluid))
    })
    function check(owner: string, flow: Flow): void {
      monitor.check(owner, flow)
      checkCoordinates(owner, flow, point)
    }
    return { ...monitor, check }
  },

  /** The velocity, the pressure and the scalars at `count` evenly spaced points, numbered from 0 at `from`. */
  line(from: readonly number[], to: readonly number[], count: number): Monitor {
    for (const end of [from, to]) Input.check("An end of Monitor.line", coordinates, end)
    Input.check("The count of Monitor.line", lineCount, count)
    const points = pointsAlong(from, to, count)
    return {
      _tag,
      check: (owner, flow) => checkLine(owner, flow, from, to, count),
      read: (view) => Object.fromEntries(valuesAt(view, points).entries()),
    }
  },

  /** A scalar at a point. */
  scalar(name: string, point: readonly number[]): Monitor {
    const check = scalarCheck("Monitor.scalar", name)
    const read: Monitor["read"] = (view) => view.space.scalars![name].reader.at(view.scalar(name), point)[0]
    return atPoint("Monitor.scalar", point, read, check)
  },

  /** The amount of a scalar that leaves through a side by diffusion in unit time, −∫ κ ∂T/∂n. */
  scalarFlux(name: string, side: string): Monitor {
    const check = scalarCheck("Monitor.scalarFlux", name)
    return onSide("Monitor.scalarFlux", side, (view, part) => view.scalarFlux(name, part), check)
  },

  /** `{ active, significant, points }`: the size of a scalar's active set, on an adaptive space. */
  coefficients: (name: string): Monitor => ({
    _tag,
    check: scalarCheck("Monitor.coefficients", name),
    read({ space }) {
      if (space.toolkit.adaptive) return space.toolkit.adaptive(space.scalars![name]).counts()
      throw new InputError({ message: "Monitor.coefficients needs an adaptive space, such as Wavelet.periodic()." })
    },
  }),

  /** A number that the scheme keeps, such as the `"psi"` of `Stage.predictWithAuxiliary`. Of several, the first. */
  state(name: string): Monitor {
    Input.check("The name of Monitor.state", Input.text, name)
    function read({ numbers }: MonitorView): Reading {
      if (numbers.has(name)) return numbers.get(name)![0]
      const names = [...numbers.keys()].filter((key) => !key.startsWith("run/"))
      const kept = names.length > 0 ? `It keeps ${names.join(", ")}.` : "It keeps none; leave this monitor out."
      const message = `Monitor.state: the scheme keeps no number "${name}".${Input.suggest(name, names)} ${kept}`
      throw new InputError({ message })
    }
    return { _tag, check: () => {}, read }
  },

  /** `{ volume, centroid, velocity, area, circularity }` of the inner of two fluids. */
  innerFluid: (): Monitor => ({
    _tag,
    check(owner, flow) {
      if (!flow.fluids) throw new InputError({ message: `${owner}: the flow has no inner fluid. Give it fluids.` })
    },
    read: ({ innerFluid, velocity }) => innerFluid!.measure(velocity()),
  }),

  /** The mean of ½|u|² over the domain. */
  energy: (): Monitor => ({
    _tag,
    check: checkFluid,
    read: ({ space, velocity }) => space.velocity.inner(velocity(), velocity()) / (2 * space.volume),
  }),

  /** The uniform force per unit mass that has held the flow's `bulkVelocity` in the last substep. */
  drivingForce: (): Monitor => ({
    _tag,
    check(owner, flow) {
      if (!flow.bulkVelocity)
        throw new InputError({ message: `${owner}: the flow has no such force. Give it a bulkVelocity.` })
    },
    read: ({ drivingForce }) => [...drivingForce!],
  }),

  /** The force of the fluid on a side or an obstacle; in 2D, per unit of depth. */
  force(name: string): Monitor {
    const monitor = onSide("Monitor.force", name, ({ flow, force }, part) => force(part).map((it) => flow.density * it))
    function check(owner: string, flow: Flow): void {
      const names = Object.keys(flow.obstacles ?? {})
      if (names.includes(name)) return
      if (names.length === 0 || flow.domain.sides.some((side) => side.name === name)) return monitor.check(owner, flow)
      const all = [...names, ...flow.domain.sides.map((side) => side.name)]
      const cause = `the flow has no obstacle or side "${name}".${Input.suggest(name, all)}`
      throw new InputError({ message: `${owner}: ${cause} It has ${all.join(", ")}.` })
    }
    return { ...monitor, check }
  },

  /** The volume that leaves through a side in unit time. */
  flux: (side: string): Monitor =>
    onSide("Monitor.flux", side, ({ space, velocity }, part) => space.flux(part, velocity())),
})
