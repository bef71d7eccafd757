import { lazy, makeSampler, type Field, type Flow, type Geometry, type VectorData } from "@leray/core"
import { placesOf as linesOf } from "../derived/gradient.ts"
import { checkPoint } from "../derived/points.ts"

/** The places at which a geometry holds its values, in their order. */
function* placesOf(geometry: Geometry): Generator<ArrayLike<number>> {
  if (geometry.kind === "mesh") {
    const { points, dimension } = geometry
    for (let at = 0; at < points.length; at += dimension) yield points.subarray(at, at + dimension)
    return
  }
  const axes = linesOf(geometry)
  for (const z of axes[2] ?? [0]) for (const y of axes[1] ?? [0]) for (const x of axes[0]) yield [x, y, z]
}

/** A field that is data and not solved for, such as the velocity of a transport flow. */
export function givenField(
  flow: Flow,
  geometry: Geometry,
  data: VectorData,
  components: number,
  time: number,
): Field<number[]> {
  const sampler = makeSampler("advection", data, components)
  const read = (point: ArrayLike<number>): number[] => [...sampler.at(point[0], point[1] ?? 0, point[2] ?? 0, time)]
  const values = lazy(() => Float64Array.from(Array.from(placesOf(geometry), read).flat()))
  return {
    components,
    time,
    get values() {
      return values()
    },
    at(point) {
      checkPoint("at", flow, point)
      return read(point)
    },
  }
}
