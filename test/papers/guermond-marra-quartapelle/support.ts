import { errorsOf } from "@leray/pipeline"
import { Fem, Scheme, Schemes, Stabilizer } from "leray"
import { expect } from "vitest"
import { withPlan } from "../../support/runs.ts"

/** The paper's constants are speeds, in its own units. */
export const ownUnits = { speed: 1 }

/** The scheme with the subgrid viscosity, in the paper's units. */
export const stabilized = Schemes.subgridRotational(Fem.p2p1(), ownUnits)

/** Scalar transport with no stabilizer, from the same start as the others. */
export const galerkin = (space) =>
  Schemes.subgridAdvection(space).pipe(Scheme.stabilizer(Stabilizer.subgridViscosity({ coefficient: 0 })))

/** Each value is within a share of an independent implementation's. */
export function expectNear(values: number[], expected: number[], share: number): void {
  expected.forEach((it, k) => expect(Math.abs(values[k] / it - 1), `${values[k]} for ${it}`).toBeLessThan(share))
}

/** The least and the largest of some values. */
export const rangeOf = (values) => [Math.min(...values), Math.max(...values)]

/** The largest of each of some measures, over the steps of a run. */
export function largestOver(flow, scheme, dt: number, until: number, measure = (plan) => errorsOf(plan)) {
  return withPlan(flow, scheme, { expectedStep: dt }, (plan) => {
    const largest: Record<string, number> = {}
    for (let step = 1; step <= Math.round(until / dt); step++) {
      plan.step(dt, step * dt)
      for (const [name, value] of Object.entries<number>(measure(plan)))
        largest[name] = Math.max(largest[name] ?? 0, value)
    }
    return largest
  })
}

/** Dunavant's rule of degree 4: a barycentric coordinate that occurs twice, and the weight. */
const rule = [
  [0.445948490915965, 0.223381589678011],
  [0.091576213509771, 0.109951743655322],
].flatMap(([a, weight]) => [0, 1, 2].map((k) => ({ weight, at: [a, a, a].with(k, 1 - 2 * a) })))

/** ‖∇(u − the vortex)‖ on quadratic triangles, whose nodes are the vertices and then the middles of 01, 12 and 20. */
export function gradientError({ space, velocity, clock }) {
  const { points, blocks } = space.geometry
  const u = space.velocity.reader.sample(velocity.past(1))
  const size = Math.sin(2 * clock.end)
  let sum = 0
  for (let first = 0; first < blocks[0].cells.length; first += 6) {
    const nodes = blocks[0].cells.subarray(first, first + 6)
    const [xs, ys] = [0, 1].map((axis) => [0, 1, 2].map((k) => points[2 * nodes[k] + axis]))
    const twice = (xs[1] - xs[0]) * (ys[2] - ys[0]) - (xs[2] - xs[0]) * (ys[1] - ys[0])
    for (const { weight, at } of rule) {
      const [x, y] = [xs, ys].map((it) => it[0] * at[0] + it[1] * at[1] + it[2] * at[2])
      const [even, odd] = [size * Math.cos(x) * Math.cos(y), size * Math.sin(x) * Math.sin(y)]
      for (let c = 0; c < 2; c++) {
        let [alongX, alongY] = c === 0 ? [-odd, even] : [-even, odd]
        for (let k = 0; k < 3; k++) {
          const [next, last] = [(k + 1) % 3, (k + 2) % 3]
          const edges = at[next] * u[2 * nodes[3 + k] + c] + at[last] * u[2 * nodes[3 + last] + c]
          const slope = ((4 * at[k] - 1) * u[2 * nodes[k] + c] + 4 * edges) / twice
          alongX += slope * (ys[next] - ys[last])
          alongY += slope * (xs[last] - xs[next])
        }
        sum += (weight * Math.abs(twice) * (alongX ** 2 + alongY ** 2)) / 2
      }
    }
  }
  return { gradient: Math.sqrt(sum) }
}
