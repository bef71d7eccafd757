// The values are an independent implementation's.

import { Fem, Schemes } from "leray"
import { expect, it } from "vitest"
import { swingingVortex } from "../../../pipelines/guermond-marra-quartapelle/manufactured.ts"
import { disc, prism, rotation } from "../../../pipelines/guermond-marra-quartapelle/rotation.ts"
import { each, run } from "../../support/runs.ts"
import { expectNear, galerkin, gradientError, largestOver, ownUnits, rangeOf, stabilized } from "./support.ts"

it.each([
  [4, 0.005, [9.95e-2, 2.81e-1]],
  [16, 0.005, [1.4e-2, 7.3e-2]],
  [32, 0.0125, [6.79e-3, 2.43e-1]],
])(
  "on %i² cells the gradient's error falls with the subgrid viscosity, and not without",
  async (cells, dt, expected) => {
    const errors = await each([stabilized, Schemes.rotationalGalerkin(Fem.p2p1())], async (scheme) => {
      return (await largestOver(swingingVortex(cells), scheme, dt, 1.5, gradientError)).gradient
    })
    expectNear(errors, expected, 0.02)
  },
)

/** The least and the largest nodal value after one turn, and the largest size far from the prism. */
async function extremes(m, scheme) {
  const { fields } = await run({ flow: rotation(disc(m), prism), scheme, dt: 1e-3, until: 1 })
  const { values } = fields.scalars.u
  const { points } = fields.geometry
  const far = values.filter((_, k) => Math.hypot(points[2 * k] - 0.55, points[2 * k + 1]) > 0.7)
  return [...rangeOf(values), Math.max(...far.map(Math.abs))]
}

it.each([
  { name: "p1", m: 20, plain: [-0.25, 1.248, 0.17], subgrid: [-0.225, 1.198, 0.13], shock: [-0.029, 1.048, 2.2e-3] },
  { name: "p2", m: 14, plain: [-0.234, 1.252, 0.13], subgrid: [-0.209, 1.281, 0.022], shock: [-0.046, 1.04, 4.3e-4] },
])(
  "on $name only shock capturing takes the prism's overshoots away, and not wholly",
  async ({ name, m, ...expected }) => {
    const space = Fem[name]()
    const found = {
      plain: await extremes(m, galerkin(space)),
      subgrid: await extremes(m, Schemes.subgridAdvection(space, ownUnits)),
      shock: await extremes(m, Schemes.subgridAdvectionShock(space, ownUnits)),
    }
    for (const key in found) expectNear(found[key], expected[key], 0.05)
    expect(Math.max(found.plain[0], found.subgrid[0])).toBeLessThan(-0.15)
    expect(found.shock[0]).toBeGreaterThan(-0.07)
    expect(found.shock[0]).toBeLessThan(0)
  },
)

it("shock capturing limits the step, and the automatic one obeys that", async () => {
  const options = {
    flow: rotation(disc(20), prism),
    scheme: Schemes.subgridAdvectionShock(Fem.p1(), { shock: 5, speed: 1 }),
  }
  const sizeOf = async (dt) => {
    const { fields } = await run({ ...options, dt, until: dt ? 20 * dt : 0.1 })
    return Math.max(...fields.scalars.u.values.map(Math.abs))
  }
  await expect(sizeOf(1e-3)).rejects.toThrow("The scalar u has blown up")
  expect(await sizeOf(undefined)).toBeLessThan(1.2)
})
