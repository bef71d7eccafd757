// Fröhlich and Schneider 1997, "An adaptive wavelet–vaguelette algorithm for the solution of PDEs".

import type { Rules, SpacePlugin } from "@leray/core"
import { Time } from "@leray/integrators"
import { Scheme } from "@leray/pipeline"
import { Stage } from "@leray/stages"

const floor = "The threshold and the truncation of the filters leave an error in every step."

/** Their (7.2): BDF2 with an extrapolated reaction, solved directly on an active set that follows the solution. */
export function adaptiveVagueletteBdf2<Space extends Rules>(space: SpacePlugin<Space>) {
  return Scheme.on(space).pipe(
    Scheme.time(Time.bdf(2)),
    Scheme.step(Stage.adaptBasis(), Stage.collocateScalars()),
    Scheme.claim((space) => ({
      timeOrder: 2,
      spaceOrder: space.traits.order,
      variableStep: true,
      lacks: {
        convergesWithWalls: "Its filters need a periodic box.",
        convergesWithoutFloor: space.provides?.includes("untruncated") ? undefined : floor,
      },
    })),
    Scheme.named("adaptive-vaguelette-bdf2", "Fröhlich and Schneider 1997, J. Comput. Phys. 130, 174–190"),
  )
}
