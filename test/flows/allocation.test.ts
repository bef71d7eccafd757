import { execFileSync } from "node:child_process"
import { fileURLToPath } from "node:url"
import { expect, it } from "vitest"

const script = fileURLToPath(new URL("../support/bytes-per-step.mjs", import.meta.url))

/** A young generation this large is never collected during the measurement, so the heap only grows. */
function bytesPerStep(id, space, cells) {
  const flags = ["--expose-gc", "--min-semi-space-size=128", "--max-semi-space-size=128"]
  return JSON.parse(
    execFileSync(process.execPath, [...flags, script, id, space, JSON.stringify(cells)], { encoding: "utf8" }),
  )
}

it.each([
  [
    "mac-rk3",
    "mac",
    [
      [8, 8, 8],
      [48, 48, 48],
    ],
  ],
  [
    "pressure-correction-rotational",
    "mac",
    [
      [16, 16],
      [256, 256],
    ],
  ],
  [
    "pressure-correction-rotational",
    "p2p1",
    [
      [6, 6],
      [48, 48],
    ],
  ],
  [
    "wavelet-projection-incremental",
    "wavelet",
    [
      [16, 16],
      [128, 128],
    ],
  ],
  [
    "minev-sip",
    "p2p2",
    [
      [6, 6],
      [24, 24],
    ],
  ],
])("a step of %s on %s allocates nothing that grows with the grid", (id, space, grids) => {
  const [small, large] = bytesPerStep(id, space, grids)
  expect([small.arena, large.arena]).toEqual([0, 0])
  expect(small.heap).toBeGreaterThan(0)
  expect(small.heap).toBeLessThan(50_000)
  expect(large.heap).toBeLessThan(small.heap + 5000)
})
