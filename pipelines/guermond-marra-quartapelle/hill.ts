// §3 of Guermond, Marra and Quartapelle 2006: a Gaussian hill goes round five times, on 1568 quadratic triangles.
import { Fem, Schemes, Simulation } from "leray"
import { disc, hill, rotation } from "./rotation.ts"

export default Simulation.make({
  flow: rotation(disc(14), hill),
  scheme: Schemes.subgridAdvection(Fem.p2(), { speed: 1 }),
  dt: 1e-3,
  until: 5,
})
