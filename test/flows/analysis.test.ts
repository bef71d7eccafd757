import { analyze } from "@leray/analysis"
import { compare } from "@leray/convergence"
import { Effect } from "effect"
import { expect, it } from "vitest"
import { Domain, Flow, Simulation } from "leray"
import { energySpectrum } from "../../packages/analysis/src/spectrum.ts"
import { schemeOf } from "../support/runs.ts"

const { sin, cos, exp, PI } = Math
const torus = (cells) =>
  Domain.box({ size: cells.map(() => 2 * PI), cells, periodic: ["x", "y", "z"].slice(0, cells.length) })

it("finds the factors and the stable step of explicit Runge–Kutta on the heat equation", async () => {
  const flow = Flow.make({ domain: torus([8, 8]), viscosity: 0.5, equations: "stokes" })
  const simulation = Simulation.make({ flow, dt: 0.1, until: 0.2 })
  const { modes, stableStep, layer, notes } = await Effect.runPromise(analyze(simulation, schemeOf("mac-rk3", "mac")))
  const rate = (k) => 0.5 * (sin((k * PI) / 8) / (PI / 8)) ** 2
  const factor = (z) => 1 + z + z ** 2 / 2 + z ** 3 / 6
  const rates = [0, rate(1), 2 * rate(1), rate(2)]
  rates.forEach((decay, k) => expect(modes[k].real).toBeCloseTo(factor(-0.1 * decay), 9))
  // The third-order formula is stable down to z = −2.5127.
  expect(Math.abs((stableStep.step * 2 * rate(4)) / 2.5127 - 1)).toBeLessThan(0.012)
  expect([stableStep.isLimit, layer, notes]).toEqual([true, undefined, [expect.stringContaining("explicit")]])
})

it("finds the frequency of a mode that a stream carries", async () => {
  const flow = Flow.make({ domain: torus([8, 4]), viscosity: 0.05, initial: [1, 0] })
  const simulation = Simulation.make({ flow, dt: 0.05, until: 0.1 })
  const { modes } = await Effect.runPromise(analyze(simulation, schemeOf("mac-rk3", "mac"), { vectors: 60 }))
  const h = PI / 4
  const wave = modes.find(({ imaginary }) => imaginary > 1e-3)
  expect(2 * PI * wave.frequency).toBeCloseTo(sin(h) / h, 5)
  expect(wave.growthRate).toBeCloseTo(-0.05 * (sin(h / 2) / (h / 2)) ** 2, 4)
})

it("does not take a flow's own instability for that of the step", async () => {
  const jet = ({ y }) => [sin(2 * y), 0]
  const flow = Flow.make({ domain: torus([12, 12]), viscosity: 0.02, initial: jet })
  const simulation = Simulation.make({ flow, dt: 0.1, until: 0.1 })
  const { modes, stableStep } = await Effect.runPromise(
    analyze(simulation, schemeOf("mac-rk3", "mac"), { vectors: 60 }),
  )
  expect(modes[0].factor).toBeGreaterThan(1.01)
  // The formula is stable up to |u| δt / h = √3, and beyond that in a narrow, viscous jet.
  expect([stableStep.step / (PI / 6) > Math.sqrt(3), stableStep.isLimit]).toEqual([true, true])
})

it("an energy spectrum has each wave in its shell, on any number of cells", () => {
  const at = ([x, y, z]) => [1 + 2 * sin(3 * y), cos(3 * x + 4 * z), 0]
  const { wavenumbers, energies } = energySpectrum(torus([12, 8, 16]), { at })
  const filled = energies.flatMap((energy, k) => (energy > 1e-20 ? [[wavenumbers[k], Number(energy.toFixed(12))]] : []))
  expect(filled).toEqual([
    [0, 0.5],
    [3, 1],
    [5, 0.25],
  ])
})

it("a comparison has each scheme's errors against the exact solution, at one end time, and survives a blow-up", async () => {
  const velocity = ({ x, y, t }) => [sin(x) * cos(y), -cos(x) * sin(y)].map((value) => value * exp(-2 * t))
  const pressure = ({ x, y, t }) => ((cos(2 * x) + cos(2 * y)) * exp(-4 * t)) / 4
  const flow = Flow.make({ domain: torus([64, 64]), viscosity: 1, exact: { velocity, pressure } })
  const entrants = ["mac-rk3", "van-kan"].map((id) => ({ id, space: "mac", make: () => schemeOf(id, "mac") }))
  const simulation = Simulation.make({ flow, dt: 0.02, until: 0.55 })
  const { schemes, reference } = await Effect.runPromise(
    compare(simulation, entrants, { levels: [-1], references: entrants }),
  )
  expect([reference, schemes[0].run.status, schemes[0].fields]).toEqual([undefined, "failed", undefined])
  const [coarse, fine] = schemes[1].levels
  expect(coarse.time).toBeCloseTo(fine.time, 12)
  expect(Math.log2(coarse.errors.velocity / fine.errors.velocity)).toBeCloseTo(2, 1)
})
