import { fileURLToPath } from "node:url"
import { expect, it } from "vitest"
import { taylorGreen } from "../../tools/bench/cases.ts"
import { onRanks } from "./launch.ts"

const script = fileURLToPath(new URL("../../tools/bench/run-case.mjs", import.meta.url))

it("a Taylor–Green vortex on 384³ is too large for one process, and loses its energy at the exact rate on four", async () => {
  const vortex = { ...taylorGreen(384), steps: 2 }
  const args = [script, JSON.stringify(vortex), "1"]
  expect((await onRanks(0, args)).stderr).toMatch(/MemoryError.*GiB/s)
  const { code, stdout, stderr } = await onRanks(4, args, { timeout: 3_600_000 })
  expect(code, stderr).toBe(0)
  console.log(stdout)
  // At first E = 1/8, and −dE/dt = ν ⟨|ω|²⟩ = 3ν/4.
  const rate = (0.125 - JSON.parse(stdout).energy) / (vortex.steps * vortex.dt)
  expect(rate / (0.75 * vortex.viscosity)).toBeCloseTo(1, 3)
})
