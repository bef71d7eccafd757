import { it } from "vitest"
import { checkRuns, defaultScheme } from "./check.ts"
import { compositionCases } from "./schemes.ts"

it("random flows run by the default scheme", () => checkRuns(defaultScheme, 0.7, { seed: 11, numRuns: 30 }))

it("random compositions run or are refused", () => checkRuns(compositionCases, 0, { seed: 12, numRuns: 50 }))
