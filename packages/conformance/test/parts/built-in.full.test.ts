import { expect, it } from "vitest"
import { conformPart, isFailure } from "@leray/conformance"
import { parts } from "@leray/schemes"

// A stage is checked inside its schemes, and Convection.none() has no term to measure.
const measurable = parts().filter((part) => !["stage", "assembly"].includes(part.kind) && part.id !== "Convection.none")

it.each(measurable)("$label passes the checker of its kind", async (part) => {
  const results = await conformPart(part)
  expect(results.filter(isFailure)).toEqual([])
  expect(results.filter(({ status }) => status === "passed").length).toBeGreaterThan(0)
})
