// What "leray list", "explain" and "conform" find in this package. The field "leray" of package.json points here.

import { Scheme, Schemes, type Plugin, type SpacePlugin } from "leray"
import { myPart } from "./index.ts"

/** A Runge–Kutta projection. It has the claims of the built-in one, which include the order of its space. */
function myPartScheme(space: SpacePlugin): Scheme {
  return Schemes.macRk3(space).pipe(Scheme.named("my-part"))
}

/** One example of each part. */
export const parts: Plugin[] = [myPart()]

/** Each scheme, on each space where it is verified. The first space that fits a flow is the default. */
export const schemes: Scheme[] = [myPartScheme(myPart())]
