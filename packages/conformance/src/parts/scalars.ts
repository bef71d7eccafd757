// The checker of the layouts that a space gives to scalars.

import type { Check } from "../check.ts"
import { hardestTransport, transportFlow } from "../flows/transport.ts"
import { judgeOrder } from "../order.ts"
import { atMost, failed, type Finding } from "../result.ts"
import { gap, onBench, refusal, type Bench, type Host } from "./host.ts"

type Measure = (bench: Bench) => number

/** A check on the hardest transport flow that the space takes. The scalar stands at its initial data. */
function check(
  name: string,
  judge: (on: (cells: number, measure: Measure) => Promise<number>, host: Host) => Promise<Finding>,
) {
  const run: Check<Host>["run"] = (host) => {
    const setting = hardestTransport((flow) => refusal(host, flow) === undefined, 8)
    if (!setting) return failed("The space provides scalars, and takes none of the suite's transport flows.")
    return judge((cells, measure) => onBench(host, transportFlow({ ...setting, cells }), measure), host)
  }
  return { name, run }
}

/** The root mean square error of the interpolant, at points that belong to no grid. */
function interpolationError({ problem: flow, scalars: [{ problem, field }] }: Bench): number {
  const count = 60
  let squares = 0
  for (let n = 1; n <= count; n++) {
    const point = [(n * Math.SQRT2) % 1, (n * Math.sqrt(3)) % 1].slice(0, flow.domain.dimension)
    const [value] = field.layout.reader.at(field.past(1), point)
    squares += (value - problem.initial.at(point[0], point[1] ?? 0, 0, 0)[0]) ** 2
  }
  return Math.sqrt(squares / count)
}

function massError(bench: Bench): number {
  const { layout } = bench.scalars[0].field
  const [a, b] = [bench.random(layout), bench.random(layout)]
  return gap(layout.pair(bench.apply(layout.mass, a), b), layout.inner(a, b), layout.inner(a, a))
}

/** How far `inner` is from the quadrature of the reader. */
function normError({ scalars: [{ field }] }: Bench): number {
  let integral = 0
  field.layout.reader.visit(field.past(1), (_x, _y, _z, _component, value, weight) => (integral += weight * value ** 2))
  return gap(integral, field.layout.inner(field.past(1), field.past(1)))
}

/** The checks of a space that provides `"scalars"`. */
export const scalarSpaceChecks: readonly Check<Host>[] = [
  check("scalar-mass", async (on) => atMost(await on(8, massError), 1e-11, "(M a, b) = ∫ a b")),
  check("scalar-norm", async (on) => atMost(await on(32, normError), 1e-2, "∫ T² by `inner` and by the reader")),
  check("scalar-interpolation-order", async (on, { space }) => {
    const levels = []
    for (const cells of [16, 32, 64]) levels.push({ size: 1 / cells, error: await on(cells, interpolationError) })
    return judgeOrder(levels, space.traits.order)
  }),
]
