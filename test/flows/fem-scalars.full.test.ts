import { catalogue, findSpace, Scheme } from "leray"
import { expect, it } from "vitest"
import { heatedFlow } from "../support/heated.ts"
import { run } from "../support/runs.ts"

const flowsOf = (options) => ["navier-stokes", "stokes"].map((equations) => heatedFlow({ ...options, equations }))

const schemes = catalogue
  .map((entry) =>
    entry.make(findSpace(entry.spaces.find((name) => findSpace(name).provides.includes("weak-forms")) ?? "mac")),
  )
  .filter((scheme) => scheme.space.provides.includes("scalars"))
  .filter((scheme) => flowsOf({}).some((flow) => Scheme.objections(scheme, { ...flow, scalars: {} }).length === 0))

// A buoyancy that is lost in any of a scheme's equations leaves an error of order 1 in the pressure.
// Interpolating it on linear elements leaves up to 5 |b| h²/8, or 0.02.
it.each(schemes.map((scheme) => [scheme.id, scheme]))("%s carries a buoyant scalar", async (_, scheme) => {
  const isSteady = scheme.parts.some((part) => part.time?.formula.steady)
  const steps = isSteady ? { until: { steady: 1e-6, latest: 1 } } : { dt: 0.01, until: 0.1 }
  const setting = { cells: scheme.space.traits.order > 2 ? 4 : 8, frequency: isSteady ? 0 : 2, diffusivity: 0.3 }
  async function errorsOf(buoyant) {
    const flow = flowsOf({ ...setting, buoyant }).find((it) => Scheme.objections(scheme, it).length === 0)
    return (await run({ flow, scheme, ...steps })).summary.errors
  }
  const [passive, buoyant] = [await errorsOf(false), await errorsOf(true)]
  expect(buoyant.T).toBeLessThan(0.01)
  expect(buoyant.velocity).toBeLessThan(passive.velocity + 1e-3)
  expect(buoyant.pressure).toBeLessThan(passive.pressure + 0.02)
})
