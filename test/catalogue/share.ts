import { conformScheme, isFailure } from "@leray/conformance"
import { catalogue, findSpace } from "leray"
import { expect, test } from "vitest"

/**
 * Registers the suite for every second pair of scheme and space, so that two files share the work evenly. The quick
 * tier has each scheme on its default space, and the full one has all pairs.
 */
export function testHalfOfCatalogue(half: 0 | 1, quick: boolean): void {
  const pairs = catalogue.flatMap((entry) =>
    entry.spaces.slice(0, quick ? 1 : undefined).map((space) => ({ entry, space })),
  )
  // The cost goes with the space, so each file gets half of the pairs of each.
  const bySpace = pairs.toSorted((a, b) => a.space.localeCompare(b.space))
  for (const { entry, space } of bySpace.filter((_, index) => index % 2 === half)) {
    test(`${entry.id} conforms on ${space}`, async () => {
      const results = await conformScheme(entry.make(findSpace(space)), { quick, strict: true })
      expect(results.filter(isFailure)).toEqual([])
      expect(results.filter(({ status }) => status === "passed").length).toBeGreaterThan(2)
    })
  }
}
