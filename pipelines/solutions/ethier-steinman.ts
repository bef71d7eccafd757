// The exact three-dimensional flow of Ethier and Steinman. It needs no force.

import type { Place } from "leray"

const [a, b] = [Math.PI / 4, Math.PI / 2]

function component(x: number, y: number, z: number): number {
  return -a * (Math.exp(a * x) * Math.sin(a * y + b * z) + Math.exp(a * z) * Math.cos(a * x + b * y))
}

/** The solution, for a viscosity. */
export function ethierSteinman(viscosity: number) {
  function velocity({ x, y, z, t }: Place): number[] {
    const decay = Math.exp(-viscosity * b * b * t)
    return [decay * component(x, y, z), decay * component(y, z, x), decay * component(z, x, y)]
  }
  return { velocity, pressure: (place: Place): number => -velocity(place).reduce((sum, u) => sum + u * u, 0) / 2 }
}
