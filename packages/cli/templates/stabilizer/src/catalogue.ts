// What "leray list", "explain" and "conform" find in this package. The field "leray" of package.json points here.

import { Fem, Scheme, Schemes, type Plugin, type SpacePlugin } from "leray"
import { myPart } from "./index.ts"

/** BDF2 without splitting, which on elements of equal order needs a stabilizer. */
function myPartScheme(space: SpacePlugin): Scheme {
  return Schemes.bdf2Coupled(space).pipe(
    Scheme.stabilizer(myPart()),
    Scheme.claim({
      timeOrder: 2,
      spaceOrder: 2,
      lacks: { atRest: "The term does not vanish for a pressure that has a gradient." },
    }),
    Scheme.named("my-part"),
  )
}

/** One example of each part. */
export const parts: Plugin[] = [myPart()]

/** Each scheme, on each space where it is verified. The first space that fits a flow is the default. */
export const schemes: Scheme[] = [myPartScheme(Fem.p1p1())]
