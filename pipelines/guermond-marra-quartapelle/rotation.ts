// What the two transport tests of Guermond, Marra and Quartapelle 2006 share: a unit disc that turns once in unit time.
import { Domain, Flow, Scalar, type Place } from "leray"

/** A square of m × m cells, cut from its centre towards its corners, pressed into the disc, and refined once. */
export function disc(m: number): Domain {
  const points: number[] = []
  const vertices: number[] = []
  for (let j = 0; j <= m; j++) {
    for (let i = 0; i <= m; i++) {
      const [x, y] = [(2 * i) / m - 1, (2 * j) / m - 1]
      const scale = Math.max(Math.abs(x), Math.abs(y)) / Math.hypot(x, y) || 0
      points.push(scale * x, scale * y)
      if (i === m || j === m) continue
      const [a, b, c, d] = [0, 1, m + 2, m + 1].map((offset) => j * (m + 1) + i + offset)
      vertices.push(...(2 * i < m === 2 * j < m ? [a, b, c, a, c, d] : [a, b, d, b, c, d]))
    }
  }
  const blocks = [{ shape: "triangle" as const, vertices: Int32Array.from(vertices) }]
  return Domain.refine(
    Domain.mesh({ dimension: 2, points: Float64Array.from(points), blocks, sides: {}, periodic: [] }),
  )
}

/** A shape that is carried round with no diffusion. No flux through the rim is no condition at all. */
export function rotation(domain: Domain, shape: (x: number, y: number) => number): Flow {
  function exact({ x, y, t }: Place): number {
    const [cos, sin] = [Math.cos(2 * Math.PI * t), Math.sin(2 * Math.PI * t)]
    return shape(cos * x + sin * y, cos * y - sin * x)
  }
  return Flow.make({
    domain,
    equations: "transport",
    advection: ({ x, y }) => [-2 * Math.PI * y, 2 * Math.PI * x],
    scalars: { u: { diffusivity: 0, exact, otherwise: Scalar.flux(0) } },
  })
}

/** A Gaussian of width 0.2 at (0.5, 0). */
export const hill = (x: number, y: number): number => Math.exp(-((x - 0.5) ** 2 + y ** 2) / 0.2 ** 2)

/** 1 on [0.4, 0.8] × [−0.2, 0.2], its edges included. */
export const prism = (x: number, y: number): number => Number(Math.max(Math.abs(x - 0.6), Math.abs(y)) < 0.2 + 1e-12)
