// The checks of "leray conform", on the sources.

import { describeConformance } from "leray/vitest"
import { parts, schemes } from "../src/catalogue.ts"

// A stage has no meaning alone, so it is measured only in its schemes.
for (const part of parts) if (part.kind !== "stage") describeConformance(part, { quick: true })
for (const scheme of schemes) describeConformance(scheme, { quick: true, strict: true })
