// The exact three-dimensional flow of Ethier and Steinman, on unstructured tetrahedra. The summary has the errors.
// Each refinement of the mesh divides that of the velocity by 8 or more, and that of the pressure by 4.
import { Boundary, Domain, Flow, Simulation, type Place } from "leray"

const viscosity = 0.1
const [a, b] = [Math.PI / 4, Math.PI / 2]

function component(x: number, y: number, z: number): number {
  return -a * (Math.exp(a * x) * Math.sin(a * y + b * z) + Math.exp(a * z) * Math.cos(a * x + b * y))
}

function velocity({ x, y, z, t }: Place): number[] {
  const decay = Math.exp(-viscosity * b * b * t)
  return [decay * component(x, y, z), decay * component(y, z, x), decay * component(z, x, y)]
}

const pressure = (place: Place): number => -velocity(place).reduce((sum, u) => sum + u * u, 0) / 2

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
