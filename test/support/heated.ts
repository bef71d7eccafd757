// A buoyant flow with a known solution. Its force takes the buoyancy of the exact scalar back.

import { Boundary, Domain, Flow, Scalar } from "leray"

const { sin, cos } = Math
const buoyancy = [1.5, -2]
const reference = 0.3

/** A vortex of amplitude cos(ωt), and a wave T. With ω = 0 both are steady. */
export function heatedFlow({ cells = 8, frequency = 2, viscosity = 0.1, diffusivity = 0.05, buoyant = true, ...rest }) {
  const { equations = "navier-stokes", domain = Domain.box({ size: [1, 1], cells: [cells, cells] }) } = rest
  const shape = ({ x, y }) => [-cos(x) * sin(y), sin(x) * cos(y)]
  const velocity = (place) => shape(place).map((u) => u * cos(frequency * place.t))
  const inertia = equations === "stokes" ? 0 : 1
  const pressure = ({ x, y, t }) => (-inertia * cos(frequency * t) ** 2 * (cos(2 * x) + cos(2 * y))) / 4
  const phase = ({ x, y, t }) => x + 2 * y - frequency * t
  const exact = (place) => cos(phase(place))
  const reaction = (value) => -value * value

  function source(place) {
    const [u, v] = velocity(place)
    return (frequency - u - 2 * v) * sin(phase(place)) + 5 * diffusivity * exact(place) - reaction(exact(place))
  }

  function force(place) {
    const rate = 2 * viscosity * cos(frequency * place.t) - frequency * sin(frequency * place.t)
    return shape(place).map((u, c) => rate * u - (buoyant ? buoyancy[c] * (exact(place) - reference) : 0))
  }

  const boundaries = { right: Scalar.flux((place) => diffusivity * sin(phase(place))) }
  const T = { diffusivity, exact, source, reaction, boundaries, otherwise: Scalar.value(exact) }
  if (equations === "transport") return Flow.make({ domain, equations, advection: velocity, scalars: { T } })
  const scalars = { T: buoyant ? { ...T, buoyancy, reference } : T }
  const otherwise = Boundary.velocity(velocity)
  return Flow.make({ domain, equations, viscosity, force, otherwise, exact: { velocity, pressure }, scalars })
}
