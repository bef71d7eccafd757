import { fileURLToPath } from "node:url"
import { beforeAll, expect, it } from "vitest"
import { distance, onRanks } from "./launch.ts"

const flows = fileURLToPath(new URL("flows.mjs", import.meta.url))

async function measure(count) {
  const { code, stdout, stderr } = await onRanks(count, [flows])
  expect(code, stderr).toBe(0)
  return JSON.parse(stdout)
}

let alone
beforeAll(async () => void (alone = await measure(1)))

it.each([2, 3, 4])("%i ranks agree with one to 1e-12, on cell counts that they do not divide", async (count) => {
  const shared = await measure(count)
  expect(Object.keys(shared)).toEqual(Object.keys(alone))
  expect(Object.keys(alone).length).toBeGreaterThan(20)
  for (const [flow, quantities] of Object.entries(alone)) {
    for (const [name, values] of Object.entries(quantities)) {
      expect.soft(distance(values, shared[flow][name]), `${name} of ${flow}`).toBeLessThan(1e-12)
    }
  }
})
