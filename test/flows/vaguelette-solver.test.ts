import { Boundary, Convection, Domain, Fem, Flow, Mac, Poisson, Scheme, Schemes } from "leray"
import { expect, it } from "vitest"
import { distance, run } from "../support/runs.ts"

/** A shear layer, which is not solenoidal at first. */
function shear(cells, periodic = ["x", "y"]) {
  const domain = Domain.box({ size: cells.map(() => 1), cells, periodic })
  const initial = ({ x, y }) => {
    const wave = 0.05 * Math.sin(2 * Math.PI * x) * (1 + Math.cos(2 * Math.PI * y))
    return [Math.tanh(30 * (0.25 - Math.abs(y - 0.5))), wave, 0].slice(0, cells.length)
  }
  return Flow.make({ domain, viscosity: 1e-2, initial, otherwise: Boundary.wall() })
}

const base = Schemes.pressureCorrectionRotational(Mac.grid())
const inBothSlots = (options) =>
  base.pipe(Scheme.poisson(Poisson.vaguelette(options)), Scheme.solver("momentum", Poisson.vaguelette(options)))
const briefly = (flow, scheme) => run({ flow, scheme, dt: 1e-3, until: 2e-3 })

it.each([
  [[32, 32], {}],
  [[128, 128], {}],
  [[512, 4], {}],
  [[8, 128], { family: "quintic", width: 10 }],
  [[128, 32], { family: "meyer" }],
])("gives the flow of Poisson.fft() on %j cells, with %j", async (cells, options) => {
  const [own, fft] = [await briefly(shear(cells), inBothSlots(options)), await briefly(shear(cells), base)]
  expect(distance(own.fields.velocity.values, fft.fields.velocity.values)).toBeLessThan(1e-12)
  expect(own.summary.maxDivergence).toBeLessThan(1e-11)
})

it("leaves a divergence in proportion to its threshold", async () => {
  const divergenceAt = async (threshold) => {
    const scheme = Schemes.macRk3(Mac.grid()).pipe(Scheme.poisson(Poisson.vaguelette({ threshold })))
    return (await briefly(shear([64, 64]), scheme)).summary.maxDivergence
  }
  const [loose, tight] = [await divergenceAt(1e-3), await divergenceAt(1e-7)]
  expect(loose).toBeGreaterThan(1e-9)
  expect(loose).toBeLessThan(1e-3)
  expect(tight).toBeLessThan(1e-7)
})

const linearized = inBothSlots().pipe(Scheme.operator(Convection.skew({ treatment: "linearized" })))

it.each([
  ["walls", shear([8, 8], ["x"]), inBothSlots(), "periodic along both axes"],
  ["3D", shear([4, 4, 4], ["x", "y", "z"]), inBothSlots(), "works in 2D"],
  ["other counts", shear([12, 8]), inBothSlots(), "powers of two, and they are [12, 8]. Take [8, 8] or [16, 8]."],
  ["implicit convection", shear([8, 8]), linearized, "constant coefficients"],
  ["finite elements", shear([8, 8]), Scheme.space(Fem.p2p1())(inBothSlots()), "needs the uniform grid"],
])("refuses %s", async (_, flow, scheme, reason) => {
  await expect((async () => briefly(flow, scheme))()).rejects.toThrow(reason)
})
