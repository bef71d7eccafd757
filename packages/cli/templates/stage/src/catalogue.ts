// What "leray list", "explain" and "conform" find in this package. The field "leray" of package.json points here.

import { Fem, Mac, Scheme, Stage, Time, type Plugin, type SpacePlugin } from "leray"
import { myPart } from "./index.ts"

/** Pressure correction, with this stage as its last. */
function myPartScheme(space: SpacePlugin): Scheme {
  return Scheme.on(space).pipe(
    Scheme.time(Time.bdf(2)),
    Scheme.step(Stage.predictVelocity(), Stage.solvePressureIncrement(), Stage.correctVelocity(), myPart()),
    Scheme.claim({ timeOrder: 2, pressureTimeOrder: 1.5, spaceOrder: space.traits.order }),
    Scheme.named("my-part"),
  )
}

/** One example of each part. */
export const parts: Plugin[] = [myPart()]

/** Each scheme, on each space where it is verified. The first space that fits a flow is the default. */
export const schemes: Scheme[] = [myPartScheme(Mac.grid()), myPartScheme(Fem.p2p1())]
