// The exact three-dimensional flow of Ethier and Steinman, on unstructured tetrahedra. The summary has the errors.
// Each refinement of the mesh divides that of the velocity by 8 or more, and that of the pressure by 4.
import { Boundary, Domain, Flow, Simulation } from "leray"
import { ethierSteinman } from "./solutions/ethier-steinman.ts"

const viscosity = 0.1
const { velocity, pressure } = ethierSteinman(viscosity)

export default Simulation.make({
  flow: Flow.make({
    domain: Domain.refine(Domain.gmsh("meshes/cube.msh")),
    viscosity,
    otherwise: Boundary.velocity(velocity),
    exact: { velocity, pressure },
  }),
  dt: 0.01,
  until: 0.5,
})
