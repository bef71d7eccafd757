// The orders of whole flows on the macro, discontinuous and non-conforming elements.

import { Boundary, Domain, Fem, Flow, Scheme, Schemes, Viscosity } from "leray"
import { expect, test } from "vitest"
import { disc } from "../support/disc.ts"
import { each, ordersOf, run } from "../support/runs.ts"

const spaces = ["p1isoP2", "q1p0", "q2p1", "crouzeixRaviart", "rannacherTurek"]

/** Expects the space's orders in the last halving, for a flow that does not change. */
async function expectOrders(scheme, sizes: number[], flowOn): Promise<void> {
  const errors = await each(
    sizes,
    async (n) => (await run({ flow: flowOn(n), scheme, dt: 100, until: 200 })).summary.errors,
  )
  const { order } = scheme.space.traits
  expect(ordersOf(errors.map((it) => it.velocity)).at(-1)).toBeGreaterThan(order - 0.2)
  expect(ordersOf(errors.map((it) => it.pressure)).at(-1)).toBeGreaterThan(order - 1.2)
}

const inDisc = (cells) => (n) =>
  Flow.manufactured({
    domain: disc(n, cells),
    viscosity: 1,
    streamFunction: "(1 - x^2 - y^2)^2 (1 + x) / 2",
    pressure: "3 sin(2 x + y)",
    otherwise: Boundary.wall(),
  })

test.each([
  ["p1isoP2", "triangle"],
  ["p2p1", "triangle"],
  ["crouzeixRaviart", "triangle"],
  ["crouzeixRaviart", "mixed"],
  ["rannacherTurek", "quadrilateral"],
  ["q1p0", "quadrilateral"],
  ["q2p1", "quadrilateral"],
])("%s has its orders in a disc of curved %s cells", (space, cells) =>
  expectOrders(Schemes.bdf2Coupled(Fem[space]()), [3, 6, 12], inDisc(cells)),
)

test.each(["stress", "divCurl"])("so has p2p1 with %s viscosity", (form) =>
  expectOrders(Schemes.bdf2Coupled(Fem.p2p1()).pipe(Scheme.operator(Viscosity[form]())), [3, 6], inDisc("triangle")),
)

test.each(spaces.flatMap((space) => [["x"], ["x", "y"]].map((periodic) => ({ space, periodic }))))(
  "$space has its orders with $periodic periodic",
  ({ space, periodic }) => {
    const flowOn = (n) =>
      Flow.manufactured({
        domain: Domain.box({ size: [1, 1], cells: [n, n], periodic }),
        viscosity: 1,
        streamFunction: "sin(2 pi x + 1) sin(2 pi y + 2) / 6",
        pressure: "cos(2 pi x) sin(2 pi y)",
      })
    return expectOrders(Schemes.bdf2Coupled(Fem[space]()), [6, 12, 24], flowOn)
  },
)

test.each(spaces)("%s has its orders in 3D", (space) => {
  const flowOn = (n) =>
    Flow.manufactured({
      domain: Domain.box({ size: [1, 1, 1], cells: [n, n, n] }),
      viscosity: 1,
      velocity: ["sin(y + z)", "cos(x - z)", "sin(x + y)"],
      pressure: "sin(x + 2 y - z)",
    })
  return expectOrders(
    Schemes.bdf2Coupled(Fem[space]()),
    space === "q2p1" || space === "p1isoP2" ? [3, 6] : [4, 8],
    flowOn,
  )
})

// With consistent mass an unscaled Poisson operator would fail at the small step, and on non-conforming elements a
// rotational update with the whole of ν would fail at the large one.
const schemes = ["pressureCorrectionStandard", "pressureCorrectionRotational", "consistentSplitting", "gaugeUzawa"]
test.each(spaces.flatMap((space) => ["consistent", "lumped"].map((mass) => ({ space, mass }))))(
  "the general schemes let a flow decay on $space with $mass mass, at small and large steps",
  async ({ space, mass }) => {
    const initial = ({ x, y, z }) => [Math.sin(9 * y + z), Math.cos(7 * x), Math.sin(8 * x * y)]
    for (const cells of [
      [6, 5],
      [2, 3, 2],
    ]) {
      const flow = Flow.make({
        domain: Domain.box({ size: cells.map(() => 1), cells }),
        viscosity: 1,
        equations: "stokes",
        initial: (place) => initial(place).slice(0, cells.length),
        otherwise: Boundary.wall(),
      })
      for (const [name, dt] of schemes.flatMap((it) => [
        [it, 1e-5],
        [it, 10],
      ])) {
        const scheme = Schemes[name](Fem[space]({ mass }))
        const [start, end] = await each([2, 150], async (steps) => {
          const { fields } = await run({ flow, scheme, dt, until: steps * dt })
          return Math.hypot(...fields.velocity.values)
        })
        expect(end, `${name} with dt = ${dt} on ${cells}`).toBeLessThan(start)
      }
    }
  },
)
