import { Flow, type Place } from "@leray/core"
import { unitSquare, type Setting } from "./waves.ts"

/** Eddies of several sizes that vanish on the sides and are left to themselves: ψ = sin²πx sin²πy g(x, y). */
export function eddies({ sides, equations }: Setting, cells: number, viscosity: number): Flow {
  const { PI, sin, cos } = Math

  function initial({ x, y }: Place): number[] {
    const [first, second] = [2 * PI * (x + y) + 1, 2 * PI * (2 * x - y)]
    const g = 0.1 + 0.1 * sin(first) + 0.05 * cos(second)
    const gx = 0.2 * PI * (cos(first) - sin(second))
    const gy = 0.1 * PI * (2 * cos(first) + sin(second))
    const [bumpX, bumpY] = [sin(PI * x) ** 2, sin(PI * y) ** 2]
    return [bumpX * (PI * sin(2 * PI * y) * g + bumpY * gy), -bumpY * (PI * sin(2 * PI * x) * g + bumpX * gx)]
  }

  return Flow.make({ ...unitSquare(sides, cells), viscosity, equations, initial })
}
