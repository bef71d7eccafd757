import { Boundary, Domain, Flow, type Place, type VectorData } from "@leray/core"

/** What the units of a flow are multiplied by. */
export interface Scales {
  readonly length: number
  readonly speed: number
  readonly density: number
}

/** The same flow in other units. It takes a closed or periodic box with its corner at zero and an exact solution. */
export function rescale(flow: Flow, { length, speed, density }: Scales): Flow {
  const { domain } = flow
  if (domain.kind !== "box") throw new RangeError("A flow on a mesh cannot be rescaled. Give it a Domain.box.")
  const time = length / speed
  const back = ({ x, y, z, t }: Place): Place => ({ x: x / length, y: y / length, z: z / length, t: t / time })

  function scaled(data: VectorData, factor: number): VectorData {
    return (place) => (typeof data === "function" ? data(back(place)) : data).map((value) => factor * value)
  }

  const sides = Object.entries(flow.boundaries).map(([side, boundary]) => [
    side,
    boundary.kind === "velocity" ? Boundary.velocity(scaled(boundary.data, speed)) : boundary,
  ])
  return Flow.make({
    domain: Domain.box({
      size: domain.size.map((extent) => extent * length),
      cells: domain.cells,
      periodic: (["x", "y", "z"] as const).filter((_, axis) => domain.periodic[axis]),
    }),
    viscosity: flow.viscosity * length * speed,
    density: flow.density * density,
    equations: flow.equations,
    boundaries: Object.fromEntries(sides),
    force: flow.force && scaled(flow.force, speed / time),
    initial: scaled(flow.exact!.velocity, speed),
  })
}
