import { Domain, type Flow } from "@leray/core"
import { cellOffsets } from "@leray/mesh"

/** Of a box, the cells along each axis. Of a mesh, the one number of its cells. */
export function cellsOf(domain: Domain): readonly number[] {
  return domain.kind === "box" ? domain.cells : cellOffsets(domain.mesh).slice(-1)
}

/** Gives the flow with its cells halved some number of times. Each grid is made once. */
export function makeRefinements(flow: Flow): (times: number) => Flow {
  const flows = [flow]
  return (times) => {
    while (flows.length <= times) flows.push({ ...flow, domain: Domain.refine(flows.at(-1)!.domain) })
    return flows[times]
  }
}
