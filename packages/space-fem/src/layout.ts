import { onNewTime, type Form } from "@leray/core"
import type { Constraints } from "./boundary/constraints.ts"
import type { Assembler } from "./forms/assembler.ts"
import type { FemLayout } from "./forms/integrals.ts"
import { massOf } from "./forms/mass.ts"
import type { Freedom } from "./forms/structure.ts"
import { femModule } from "./generated/fem.ts"
import { makeLoader } from "./load.ts"
import { lazy, type FieldShape } from "./nodes.ts"
import { makeReader, type View } from "./reader.ts"

/** What a layout is made of. */
export interface LayoutParts {
  readonly name: string
  readonly shape: FieldShape
  readonly constraints: Constraints
  readonly floating: boolean
  readonly mass?: "consistent" | "lumped" | undefined
}

/** A field with its components interleaved by node. Fixed nodes hold their boundary data. */
export function makeLayout(assembler: Assembler, view: View, parts: LayoutParts): FemLayout & Freedom {
  const { arena, vectors } = assembler
  const { gather, scatter } = arena.kernels(femModule)
  const { name, shape, constraints, floating } = parts
  const { nodes, components } = shape
  const { entries: fixed, data } = constraints
  const size = nodes.count * components

  const isFree = arena.vector(size).fill(1)
  for (const entry of fixed) isFree[entry] = 0
  const free = arena.indices(size - fixed.length)
  const unknownOf = new Int32Array(size).fill(-1)
  for (let entry = 0, unknown = 0; entry < size; entry++) {
    if (isFree[entry] === 0) continue
    free[unknown] = entry
    unknownOf[entry] = unknown++
  }

  const samplers = [...new Set(data)].filter((sampler) => sampler !== undefined)
  const given = new Float64Array(fixed.length)
  const sampleAt = onNewTime(samplers, (time) => {
    for (let k = 0; k < fixed.length; k++) {
      const sampler = data[k]
      given[k] = sampler ? nodes.sample(sampler, Math.floor(fixed[k] / components), time)[fixed[k] % components] : 0
    }
    constraints.adjust?.(given, time)
  })
  // Bad data is refused while the run is being set up.
  sampleAt(0)

  const scratch = arena.vector(size)
  const loader = lazy(() => makeLoader(arena, shape))
  const mass = lazy((): Form => massOf(assembler, layout, parts.mass))

  const layout: FemLayout & Freedom = {
    name,
    size,
    nodes,
    components,
    free,
    unknownOf,
    floating,
    hasBoundaryData: samplers.some((sampler) => sampler.constant?.some((value) => value !== 0) ?? true),
    reader: makeReader(shape, view),
    get mass() {
      return mass()
    },
    unknowns: {
      count: free.length,
      packLoad: (load, packed) => gather(packed.byteOffset, load.byteOffset, free.byteOffset, free.length),
      unpackField(packed, field) {
        scatter(field.byteOffset, packed.byteOffset, free.byteOffset, free.length)
        layout.constrainToZero(field)
      },
    },
    constrain(field, time) {
      sampleAt(time)
      for (let k = 0; k < fixed.length; k++) field[fixed[k]] = given[k]
    },
    constrainToZero(field) {
      for (let k = 0; k < fixed.length; k++) field[fixed[k]] = 0
    },
    interpolate(sampler, time, field) {
      for (let node = 0; node < nodes.count; node++) {
        const value = nodes.sample(sampler, node, time)
        for (let c = 0; c < components; c++) field[node * components + c] = value[c]
      }
    },
    load: (sampler, time, load) => loader()(sampler, time, load),
    pair(load, field) {
      vectors.multiply(scratch, load, isFree)
      return vectors.dot(scratch, field)
    },
    inner(a, b) {
      mass().set(a, 1, scratch)
      return vectors.dot(scratch, b)
    },
  }
  return layout
}
