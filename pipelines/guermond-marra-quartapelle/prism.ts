// §3 of Guermond, Marra and Quartapelle 2006: a square prism goes round once, on 3200 linear triangles.
import { Fem, Schemes, Simulation } from "leray"
import { disc, prism, rotation } from "./rotation.ts"

export default Simulation.make({
  flow: rotation(disc(20), prism),
  scheme: Schemes.subgridAdvectionShock(Fem.p1(), { shock: 0.09, speed: 1 }),
  dt: 1e-3,
  until: 1,
})
