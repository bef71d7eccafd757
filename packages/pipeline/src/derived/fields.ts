// What a user derives from the copies of the fields, after their run has ended.

import { checkSide, Input, InputError, lazy } from "@leray/core"
import type { Arena, Field, Fields, Flow, Geometry, Ranks, StreamFunction } from "@leray/core"
import { makeArena } from "@leray/kernels"
import { checkCoordinates, checkPoint } from "./points.ts"
import { gradientOf, sampleVorticity, vorticityAt, wallShearOn, type Reader } from "./gradient.ts"
import { checkPlane, streamFunctions } from "./stream-function.ts"
import type { Fraction } from "./wetted.ts"

/** A field that the caller owns, and the entries behind it. */
export interface FieldCopy {
  readonly field: Field<number[]>
  readonly reader: Reader
  readonly entries: Float64Array
}

function streamFunctionOf(flow: Flow, geometry: Geometry, { reader, entries }: FieldCopy): StreamFunction {
  checkPlane("streamFunction", flow)
  const taken: Arena[] = []
  try {
    return streamFunctions(geometry, reader, () => taken[taken.push(makeArena()) - 1])(entries)
  } finally {
    for (const arena of taken) arena.release()
  }
}

/** The vorticity, the stream function and the wall shear of a velocity. Each is worked out when it is first read. */
export function derivedFields(
  flow: Flow,
  geometry: Geometry,
  ranks: Ranks,
  velocity: FieldCopy,
  fraction?: Fraction,
): Pick<Fields, "vorticity" | "streamFunction" | "wallShear"> {
  const { field, reader, entries } = velocity
  const gradient = lazy(() => {
    if (flow.domain.dimension === 1)
      throw new InputError({ message: "A 1D flow has no vorticity and no shear. Use its scalars." })
    return gradientOf(flow.domain, reader, entries)
  })
  const curls = lazy(() =>
    sampleVorticity(geometry, reader, entries, { ranks, samples: () => field.values, gradient: gradient() }),
  )
  const stream = lazy(() => streamFunctionOf(flow, geometry, velocity))
  const levels = lazy(() => stream().sample())
  const shears = new Map(flow.domain.sides.map(({ name }) => [name, lazy(() => wallShearOn(flow, name))]))
  return {
    vorticity: {
      components: flow.domain.dimension === 3 ? 3 : 1,
      time: field.time,
      get values() {
        return curls()
      },
      at(point) {
        checkPoint("vorticity.at", flow, point)
        return vorticityAt(gradient(), point)
      },
    },
    // Its values are not enumerable, so that a copy or a comparison of 3D fields does not ask for them.
    streamFunction: Object.defineProperty(
      {
        components: 1,
        time: field.time,
        at(point) {
          checkPoint("streamFunction.at", flow, point)
          return stream().at(point)
        },
      } as Field<number>,
      "values",
      { get: levels },
    ),
    wallShear(side, point) {
      Input.check("The side of wallShear", Input.text, side)
      checkSide("wallShear", flow.domain, side)
      checkCoordinates("wallShear", flow, point)
      return shears.get(side)!()(gradient(), point, fraction)
    },
  }
}
