import { execFileSync } from "node:child_process"
import { fileURLToPath } from "node:url"
import { expect, it } from "vitest"

const script = fileURLToPath(new URL("leaks.mjs", import.meta.url))
const measure = (...args) =>
  JSON.parse(execFileSync(process.execPath, ["--expose-gc", script, ...args], { encoding: "utf8" }))

it.for(["mac", "p2p1", "wavelet"].map((space, index) => ({ space, index })))(
  "ten times the steps take no more memory on $space",
  ({ index }) => {
    const [few, many] = measure("steps", String(index))
    // The compiler's own data still grows a little. Keeping one small object for each step would take 50 bytes.
    expect((many - few) / 18_000).toBeLessThan(16)
  },
)

it("a thousand simulations in one process leave neither memory, workers nor locks", () => {
  const { bytes, resident, workers, resources, locks, outcomes, started } = measure("runs")
  expect(Object.keys(outcomes).toSorted()).toEqual(["Fail", "Interrupt", "Success"])
  expect(started).toBeGreaterThanOrEqual(50)
  expect([...workers, locks, resources[1] - resources[0]]).toEqual([0, 0, 0, 0])
  // One run's plan takes more than 100 kB, and its arena 1 MB.
  expect((bytes[1] - bytes[0]) / 750).toBeLessThan(3000)
  expect((resident[1] - resident[0]) / 750).toBeLessThan(100_000)
})
