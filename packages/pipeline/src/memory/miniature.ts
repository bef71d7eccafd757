// A small flow for which a scheme keeps the same fields and matrices as for a large one.

import { axisNames, Boundary, Domain, Scalar, type Flow, type Place } from "@leray/core"

/**
 * The flow's equations in a unit box of these cells, with data of its own: none of the user's functions is called.
 * A periodic box has no boundary, and so its memory for each unknown is that of a large domain. The fluid is at rest,
 * so that no time goes to iterations.
 */
export function miniatureOf(flow: Flow, cells: readonly number[], isPeriodic: boolean): Flow {
  const axes = axisNames.slice(0, cells.length)
  const { stretch, cut } = flow.domain.kind === "box" ? flow.domain : { stretch: undefined, cut: undefined }
  const uneven = (s: number): number => s - Math.sin(2 * Math.PI * s) / 20
  const domain = Domain.box({
    size: cells.map(() => 1),
    cells,
    periodic: isPeriodic ? axes : [],
    stretch: Object.fromEntries(axes.map((axis) => [axis, stretch?.[axis] && uneven])),
    cut,
  })
  const onSides = <Condition>(condition: Condition): Record<string, Condition> =>
    Object.fromEntries(domain.sides.map(({ name }) => [name, condition]))
  const wave = ({ x }: Place): number => Math.sin(2 * Math.PI * x)
  const shear = (place: Place): number[] => axes.map((axis) => (axis === "y" ? wave(place) : 0))
  const zeros = cells.map(() => 0)
  const fluid = { viscosity: flow.viscosity && 1, density: 1 }
  const scalars = Object.entries(flow.scalars).map(([name, scalar]): [string, Scalar] => [
    name,
    {
      ...scalar,
      diffusivity: scalar.diffusivity && 1,
      initial: wave,
      boundaries: onSides(Scalar.value(0)),
      source: scalar.source === undefined ? undefined : 0,
      reaction: scalar.reaction && (() => 0),
      buoyancy: scalar.buoyancy && zeros,
      exact: undefined,
    },
  ])
  const inner = { ...fluid, density: 2 }
  return {
    _tag: flow._tag,
    equations: flow.equations,
    domain,
    ...fluid,
    boundaries: onSides(Boundary.wall()),
    fluids: flow.fluids && { outer: fluid, inner, surfaceTension: flow.fluids.surfaceTension && 1, levelSet: wave },
    gravity: flow.gravity && zeros,
    force: flow.force && (() => zeros),
    advection: flow.advection && shear,
    scalars: Object.fromEntries(scalars),
  }
}
