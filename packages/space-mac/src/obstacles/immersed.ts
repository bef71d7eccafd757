// The immersed boundary of Luchini, Gatti, Chiarini, Gattere, Atzori and Quadrio (2025), J. Comput. Phys.
//
// The velocity is zero at the points in the solid. Where the line from a fluid point to such a neighbour meets the
// surface, at the share θ of the way, the viscous flux is that to the surface itself: 1/θ times the stencil's. The
// excess is a drag on that one point, so no stencil changes, and the wall lies where it should to second order.
// Continuity still counts a face as open or closed, which leaves an error of first order in the cut cells alone.

import { InputError, type ImmersedBoundary, type ImmersedMoment, type Obstacles, type SpaceContext } from "@leray/core"
import type { Grid } from "../grid.ts"
import { entryOf, forEachPoint, lengthOf, unknownsOf, volumeOf, type Lattice } from "../lattice.ts"
import { coordinate, stepOf, weightsAt } from "../metric.ts"
import { sectionOf, type Cut } from "./cuts.ts"
import { checkThickness } from "./thickness.ts"

/** A cut as the stencil sees it. */
interface Link {
  readonly body: number
  readonly component: number
  /** Of the point in the fluid, which is an unknown unless it lies on a side. */
  readonly entry: number
  readonly isUnknown: boolean
  readonly volume: number
  /** The neighbour's weight in the second difference, and what the nearer surface adds to it. */
  readonly weight: number
  readonly drag: number
  /** The pressure at this entry pushes on the body, over this signed area. */
  readonly cell: number
  readonly area: number
  /** The signed volume of fluid from that cell's centre to the surface, and the place of the point. */
  readonly sliver: number
  readonly place: readonly number[]
  readonly stiffness: number
}

function linkOf(grid: Grid, lattice: Lattice, { point, axis, sign, body, share }: Cut): Link {
  const { component, lines } = lattice
  const all = lines.slice(0, grid.dimension).map((line, k) => weightsAt(line, line.centring, point[k]))
  const weight = sign > 0 ? all[axis].high : all[axis].low
  const entry = entryOf(lattice, ...point)
  const volume = volumeOf(lattice, ...point)
  const area = axis === component ? volume / lengthOf(lines[axis], point[axis]) : 0
  return {
    ...{ body, component, entry, volume, weight },
    isUnknown: lines.every(({ first, count }, k) => point[k] >= first && point[k] < first + count),
    drag: weight * (1 / share - 1),
    cell: (entry % grid.block) - (axis === component && sign < 0 ? lattice.back : 0),
    area: sign * area,
    sliver: area * (share - 0.5) * stepOf(lines[axis], "node", point[axis] + (sign + 1) / 2),
    place: lines.map((line, k) => coordinate(line, point[k] + line.inset)),
    stiffness: all.reduce((sum, { low, high }) => sum + 2 * (low + high), 0),
  }
}

/** The obstacles of a flow on a grid, whose velocity lies on `faces`. */
export function immerse(
  { arena: { ranks }, problem }: SpaceContext,
  grid: Grid,
  faces: readonly Lattice[],
  obstacles: Obstacles,
): ImmersedBoundary {
  const named = Object.entries(obstacles.bodies)
  const sections = faces.map((lattice) => sectionOf(grid, lattice, Object.values(obstacles.bodies)))
  const links = faces.flatMap((lattice, c) =>
    sections[c].cuts.flatMap((cut) => (cut.passes ? [] : linkOf(grid, lattice, cut))),
  )
  const drags = new Map<number, number>()
  for (const { entry, drag, isUnknown } of links) if (isUnknown) drags.set(entry, (drags.get(entry) ?? 0) + drag)

  const entries: number[] = []
  const solidPoints = named.map(() => 0)
  let fluidPoints = 0
  for (const [c, lattice] of faces.entries()) {
    forEachPoint(unknownsOf(lattice), (i, j, k) => {
      const entry = entryOf(lattice, i, j, k)
      const owner = sections[c].owners[entry % grid.block]
      if (owner >= 0) solidPoints[owner]++
      else fluidPoints++
      if (owner >= 0) entries.push(entry)
    })
  }
  if (ranks.sum(fluidPoints) === 0) {
    throw new InputError({
      message: "The obstacles fill the whole box. A distance must be negative in the solid alone.",
    })
  }
  const cuts = sections.flatMap((section) => section.cuts)
  const warnings = named.flatMap((body, number) =>
    checkThickness(
      ranks,
      grid,
      body,
      cuts.filter((cut) => cut.body === number),
      solidPoints[number],
    ),
  )

  const drag = new Float64Array(entries.length + drags.size).fill(Infinity)
  drag.set([...drags.values()], entries.length)
  const byBody = new Map(named.map(([name], number) => [name, links.filter(({ body }) => body === number)]))
  const dragShares = new Map(links.map((link) => [link, link.isUnknown ? link.drag / (drags.get(link.entry) || 1) : 0]))

  /** The momentum that the fluid's points lose across their cuts, and what the flow's force gives to the slivers. */
  function force(name: string, { time, velocity, pressure, held, drive }: ImmersedMoment): number[] {
    const total = faces.map(() => 0)
    for (const link of byBody.get(name)!) {
      const { component, entry, volume, weight, cell, area, sliver, place } = link
      const shear = problem.viscosity * weight * velocity[entry] - dragShares.get(link)! * held[entry]
      const given = sliver && problem.force ? problem.force.at(place[0], place[1], place[2], time)[component] : 0
      total[component] += area * pressure[cell] + volume * shear + sliver * (given + (drive?.[component] ?? 0))
    }
    return total.map((part) => ranks.sum(part))
  }

  const stiffness = ranks.max(links.reduce((most, link) => Math.max(most, link.stiffness), 0))
  return { entries: Int32Array.from(entries.concat([...drags.keys()])), drag, stiffness, warnings, force }
}
