// An inflow that swells and fades: case 2D-3 of Schäfer and Turek (1996). The coefficients are 20 times the force.
// John (2004) gives 2.9509 and 0.47795 for the peaks of drag and lift, and −0.1116 for the last pressure difference.
import { Monitor, Simulation } from "leray"
import { channel } from "./cylinder-shedding.ts"

export default Simulation.make({
  flow: channel((t) => 1.5 * Math.sin((Math.PI * t) / 8)),
  dt: 0.002,
  until: 8,
  monitors: {
    force: Monitor.force("cylinder"),
    front: Monitor.pressure([0.15, 0.2]),
    back: Monitor.pressure([0.25, 0.2]),
  },
})
