// What "leray list", "explain" and "conform" find in this package. The field "leray" of package.json points here.

import { Fem, Mac, Scheme, Schemes, type Plugin, type SpacePlugin } from "leray"
import { myPart } from "./index.ts"

/** Van Kan's pressure correction, with this time formula. */
function myPartScheme(space: SpacePlugin): Scheme {
  return Schemes.vanKan(space).pipe(
    Scheme.time(myPart()),
    Scheme.claim({ timeOrder: 2, spaceOrder: space.traits.order }),
    Scheme.named("my-part"),
  )
}

/** One example of each part. */
export const parts: Plugin[] = [myPart()]

/** Each scheme, on each space where it is verified. The first space that fits a flow is the default. */
export const schemes: Scheme[] = [myPartScheme(Mac.grid()), myPartScheme(Fem.p2p1())]
