import { expect, it } from "vitest"
import { conformPart, isFailure } from "@leray/conformance"
import { parts } from "@leray/schemes"

// Stages and the terms of two fluids are checked inside their schemes, and Convection.none() has no term to measure.
const measurable = parts().filter(
  ({ id, kind, requires }) => !["stage", "assembly"].includes(kind) && !requires?.interface && id !== "Convection.none",
)

it.each(measurable)("$label passes the checker of its kind", async (part) => {
  const results = await conformPart(part)
  expect(results.filter(isFailure)).toEqual([])
  expect(results.filter(({ status }) => status === "passed").length).toBeGreaterThan(0)
})
