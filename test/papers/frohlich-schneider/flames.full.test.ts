// Fröhlich and Schneider 1997, §7: both flames beside runs on the whole basis, and through the command.

import { execFileSync } from "node:child_process"
import { mkdtempSync, readFileSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { fileURLToPath } from "node:url"
import { Schemes, Simulation, Wavelet } from "leray"
import { expect, it, onTestFinished } from "vitest"
import flame from "../../../pipelines/flame-2d.ts"
import { burn } from "./burn.ts"
import { largest } from "./support.ts"

const inRepository = (path: string): string => fileURLToPath(new URL(`../../../${path}`, import.meta.url))

/** The distance from the centre to T = ½, in a direction. */
function radius({ scalars }, angle: number): number {
  let [low, high] = [0, 14]
  for (let k = 0; k < 30; k++) {
    const middle = (low + high) / 2
    if (scalars.T.at([middle * Math.cos(angle), middle * Math.sin(angle)]) > 0.5) low = middle
    else high = middle
  }
  return low
}

// The speed and the bound are an independent implementation's.
it("stays near the plane flame of the whole basis", async () => {
  const [adaptive, whole] = [await burn(), await burn({ threshold: 0, width: Infinity })]
  expect(whole.speed).toBeCloseTo(0.9165, 3)
  expect(whole.calls.get(700)).toBe(1024)
  expect(largest(adaptive.values.map((value, i) => value - whole.values[i]))).toBeLessThan(8.3e-3)
})

it("makes an elliptic flame rounder, on a tenth of the coefficients", async () => {
  const { summary, fields } = await Simulation.runPromise(flame)
  const scheme = Schemes.adaptiveVagueletteBdf2(Wavelet.periodic({ threshold: 0, width: Infinity }))
  const whole = await Simulation.runPromise({ ...flame, scheme })
  const gap = largest(fields.scalars.T.values.map((value, i) => value - whole.fields.scalars.T.values[i]))
  const [major, minor] = [Math.PI / 6, (2 * Math.PI) / 3].map((angle) => radius(fields, angle))
  // The paper has 1510 of 16384, for an ellipse whose size it does not give.
  expect(summary.monitors.coefficients.significant).toBeGreaterThan(1510 / 1.5)
  expect(summary.monitors.coefficients.significant).toBeLessThan(1510 * 1.5)
  expect(gap).toBeLessThan(8.3e-3)
  // At first T = ½ lies ln 2 outside the ellipse. Curvature slows a front, which is at most as fast as a plane one.
  const gains = [major - 4 - Math.LN2, minor - 2 - Math.LN2]
  expect(gains[0]).toBeGreaterThan(0)
  expect(gains[1]).toBeGreaterThan(1.5 * gains[0])
  expect(gains[1]).toBeLessThan(0.92)
})

it.each([
  ["flame-1d", "excess", 700],
  ["flame-2d", "T", 100],
])("runs %s through the command", (name, scalar, steps) => {
  const out = mkdtempSync(join(tmpdir(), "leray-flame-"))
  onTestFinished(() => rmSync(out, { recursive: true }))
  const command = [inRepository("packages/leray/bin/leray.js"), "run", inRepository(`pipelines/${name}.ts`)]
  const printed = execFileSync(process.execPath, [...command, "--out", out, "--json"], { stdio: "pipe" })
  const summary = JSON.parse(String(printed))
  expect(summary).toMatchObject({ status: "finished", scheme: "adaptive-vaguelette-bdf2", steps })
  const read = (file: string): string => readFileSync(join(out, file), "latin1")
  expect(read("monitors.csv")).toMatch(/^time,coefficients.active,coefficients.significant,coefficients.points,ahead\n/)
  expect(read("fields-000000.vtr")).toContain(`Scalars="${scalar}"`)
  expect(read("flow.png").slice(1, 4)).toBe("PNG")
})
