import { Domain, type BoxOptions, type Fields } from "@leray/core"

/** Fields whose velocity is a formula. */
export function fieldsOf(box: BoxOptions, velocity: (point: readonly number[]) => number[], time = 1): Fields {
  const domain = Domain.box(box)
  const values = new Float64Array()
  return {
    time,
    domain,
    geometry: { kind: "grid", coordinates: [], location: "cells" },
    velocity: { components: domain.dimension, time, values, at: velocity },
    pressure: { components: 1, time, values, at: () => 0 },
    scalars: {},
    at: (point) => ({ velocity: velocity(point), pressure: 0, scalars: {} }),
  }
}
