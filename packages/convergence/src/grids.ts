import { axisNames, Domain, type Flow } from "@leray/core"
import { cellOffsets, refine } from "@leray/mesh"

/** Of a box, the cells along each axis. Of a mesh, the one number of its cells. */
export function cellsOf(domain: Domain): readonly number[] {
  return domain.kind === "box" ? domain.cells : cellOffsets(domain.mesh).slice(-1)
}

function halved(domain: Domain): Domain {
  if (domain.kind === "mesh") return Domain.mesh(refine(domain.mesh))
  const { size, origin, stretch, cut } = domain
  const periodic = axisNames.filter((_, axis) => domain.periodic[axis])
  return Domain.box({ size, origin, stretch, cut, periodic, cells: domain.cells.map((count) => 2 * count) })
}

/** Gives the flow with its cells halved some number of times. Each grid is made once. */
export function makeRefinements(flow: Flow): (times: number) => Flow {
  const flows = [flow]
  return (times) => {
    while (flows.length <= times) flows.push({ ...flow, domain: halved(flows.at(-1)!.domain) })
    return flows[times]
  }
}
