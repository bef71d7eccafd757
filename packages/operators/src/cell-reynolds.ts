// On finite elements the term (∇·w) u of the skew and divergence forms can feed wiggles of the size of a cell.

import { probesOf, type Flow } from "@leray/core"

/** A uniform stream on P2/P1 stays uniform at 40, and breaks up at 125. */
const mostCellReynolds = 100

/** A warning if the largest cells are too large for a flow of this speed, and nothing damps their wiggles. */
export function warnOfCells(id: string, flow: Flow, speed: number, capabilities: ReadonlySet<string>) {
  if (flow.equations !== "navier-stokes" || !capabilities.has("weak-forms")) return undefined
  if (capabilities.has("stable-convection")) return undefined
  const volumes = probesOf(flow.domain).map(({ widths }) => widths.reduce((product, width) => product * width))
  const number = (speed * Math.max(...volumes) ** (1 / flow.domain.dimension)) / flow.viscosity
  if (!(number > mostCellReynolds)) return undefined
  return (
    `The cell Reynolds number U h/ν reaches ${Number(number.toPrecision(3))}, and nothing stabilizes convection. ` +
    `Above about ${mostCellReynolds}, ${id}() on finite elements can break a smooth flow up into wiggles. ` +
    "Refine the mesh, add Scheme.stabilizer(Stabilizer.subgridViscosity()), " +
    "or take Scheme.operator(Convection.advective())."
  )
}
