import { lazy, onNewTime, type Form, type Layout } from "@leray/core"
import type { Constraints } from "./boundary/constraints.ts"
import { makeUnknowns, type Freedom } from "./boundary/freedom.ts"
import type { Assembler } from "./forms/assembler.ts"
import type { FemLayout } from "./forms/integrals.ts"
import { massOf } from "./forms/mass.ts"
import { gradientReader } from "./gradient.ts"
import { makeLoader } from "./load.ts"
import type { FieldShape } from "./nodes.ts"
import { makeReader, type View } from "./reader.ts"
import { streamFunctionsOf } from "./stream-function.ts"

/** What a layout is made of. */
export interface LayoutParts {
  readonly name: string
  readonly shape: FieldShape
  readonly constraints: Constraints
  readonly floating: boolean
  readonly mass?: "consistent" | "lumped" | undefined
  readonly addSideLoad?: Layout["addSideLoad"]
}

/** A field with its components interleaved by node. Fixed nodes hold their boundary data. */
export function makeLayout(assembler: Assembler, view: View, parts: LayoutParts): FemLayout & Freedom {
  const { arena, vectors } = assembler
  const { name, shape, constraints, floating } = parts
  const { nodes, components } = shape
  const { entries: fixed, data, junctions = [] } = constraints
  const size = nodes.count * components

  const unknowns = makeUnknowns(assembler, shape, constraints)

  const shared = junctions.flatMap((junction) => junction.parts.map((part) => part.data))
  const samplers = [...new Set([...data, ...shared])].filter((sampler) => sampler !== undefined)
  const starts = junctions.map(({ node }) => fixed.indexOf(node * components))
  const given = new Float64Array(fixed.length)
  const sampleAt = onNewTime(samplers, (time) => {
    for (let k = 0; k < fixed.length; k++) {
      const sampler = data[k]
      given[k] = sampler ? nodes.sample(sampler, Math.floor(fixed[k] / components), time)[fixed[k] % components] : 0
    }
    junctions.forEach((junction, k) => {
      for (const { data: sampler, columns } of junction.parts) {
        const value = nodes.sample(sampler, junction.node, time)
        columns.forEach((column, b) => column.forEach((factor, c) => (given[starts[k] + c] += factor * value[b])))
      }
    })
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
    ...unknowns,
    addSideLoad: parts.addSideLoad,
    floating,
    hasBoundaryData: samplers.some((sampler) => sampler.constant?.some((value) => value !== 0) ?? true),
    reader: {
      ...makeReader(shape, view),
      ...gradientReader(shape, view),
      streamFunctions: streamFunctionsOf(shape, view),
    },
    get mass() {
      return mass()
    },
    constrain(field, time) {
      sampleAt(time)
      unknowns.constrainToZero(field)
      for (let k = 0; k < fixed.length; k++) field[fixed[k]] = given[k]
    },
    interpolate(sampler, time, field) {
      for (let node = 0; node < nodes.count; node++) {
        const value = nodes.sample(sampler, node, time)
        for (let c = 0; c < components; c++) field[node * components + c] = value[c]
      }
    },
    load: (sampler, time, load) => loader()(sampler, time, load),
    inner(a, b) {
      mass().set(a, 1, scratch)
      return vectors.dot(scratch, b)
    },
  }
  return layout
}
