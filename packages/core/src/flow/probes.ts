import { meshProbes, type Probe } from "@leray/mesh"
import { gridLines, type Box, type Domain } from "./domain.ts"

/** A lattice of cell centres over the box or one of its sides, with up to `most` along each axis. */
function boxProbes(box: Box, most: number, name: string | undefined): Probe[] {
  const side = box.sides.find((it) => it.name === name)
  const normal = side && box.size.map((_, axis) => (axis !== side.axis ? 0 : side.high ? 1 : -1))
  let probes: Probe[] = [{ point: [], widths: [], normal }]
  gridLines(box).forEach((lines, axis) => {
    const cells = box.cells[axis]
    const count = Math.min(most, cells)
    const ends = side?.high ? [cells] : [0]
    const places = axis === side?.axis ? ends : Array.from({ length: count }, (_, i) => ((i + 0.5) / count) * cells)
    probes = probes.flatMap(({ point, widths }) =>
      places.map((place) => {
        const cell = Math.min(Math.floor(place), cells - 1)
        const width = lines[cell + 1] - lines[cell]
        const x = place === cells ? lines[cells] : lines[cell] + (place - cell) * width
        return { point: [...point, x], widths: [...widths, width], normal }
      }),
    )
  })
  return probes
}

/** A few hundred places at most, spread over a domain or over one of its sides, at which to sample data. */
export function probesOf(domain: Domain, side?: string): Probe[] {
  const dimension = domain.dimension - (side === undefined ? 0 : 1)
  const perAxis = [1, 64, 15, 7][dimension]
  if (domain.kind === "box") return boxProbes(domain, perAxis, side)
  return meshProbes(domain.mesh, perAxis ** dimension, side === undefined ? undefined : domain.mesh.sides[side])
}
