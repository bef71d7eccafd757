// ((w·∇)u + s (∇·w) u, v), from the values and slopes of w and u on a lattice.

import type { CarriedForm, ConvectionForm, Layout, LineMatrix, Vector } from "@leray/core"
import type { Sampling } from "../line/sampling.ts"
import { formOf } from "./forms.ts"
import { makeFusedConvection } from "./fused-convection.ts"
import type { Block, Grid } from "./grid.ts"
import { makeIntegration } from "./integration.ts"

const divergenceShares: Readonly<Record<ConvectionForm, number>> = { advective: 0, skew: 0.5, divergence: 1 }

/** One component on 8 rows of the lattice. `load` comes first; each of the others then fills a panel. */
interface Probe {
  load(field: Vector, first: number): void
  value(panel: number): void
  slope(axis: number, panel: number): void
}

function makeProbe({ sweeps, stride }: Grid, { offset, factors }: Block, [x, y]: readonly Sampling[]): Probe {
  const matrices = (sampling: Sampling, axis: number): LineMatrix[] => [
    sampling.values(factors[axis].splines),
    sampling.slopes(factors[axis].splines),
  ]
  const [valuesX, slopesX, valuesY, slopesY] = [...matrices(x, 0), ...matrices(y, 1)].map(sweeps.store)
  const [line, slopeLine] = [0, 1].map(() => sweeps.arena.vector(8 * stride).byteOffset)
  const { sweep } = sweeps.kernels
  let source = 0
  let row = 0
  return {
    load(field, first) {
      source = field.byteOffset + 8 * offset
      row = first
      sweeps.gather(valuesY, row, source, line)
    },
    value: (panel) => sweep(valuesX.address, 0, valuesX.count, line, panel, 8, false),
    slope(axis, panel) {
      if (axis === 0) return sweep(slopesX.address, 0, slopesX.count, line, panel, 8, false)
      sweeps.gather(slopesY, row, source, slopeLine)
      sweep(valuesX.address, 0, valuesX.count, slopeLine, panel, 8, false)
    },
  }
}

/** Convection of a layout's field, integrated by these samplings of x and y. */
export function makeConvection(
  grid: Grid,
  { layout, blocks }: { readonly layout: Layout; readonly blocks: readonly Block[] },
  form: ConvectionForm,
  samplings: readonly Sampling[],
): CarriedForm {
  const { sweeps, vectors } = grid
  const { sumOfProducts } = sweeps.kernels
  const share = divergenceShares[form]
  const { panels, run, halfway, finish } = makeIntegration(grid, blocks, samplings)
  const count = panels[0].length
  const carriers = grid.velocity.map((block) => makeProbe(grid, block, samplings))
  const probes = blocks.map((block) => makeProbe(grid, block, samplings))
  const extra = sweeps.arena.vector(count)
  const [w1, w2, w1x, w2y, ux, uy] = Array.from({ length: 6 }, () => sweeps.arena.vector(count).byteOffset)
  const fused = share === 0 && blocks === grid.velocity ? makeFusedConvection(grid, samplings) : undefined
  let carrier: Vector | undefined
  let carried: Vector

  function fill(first: number): void {
    for (let c = 0; c < 2; c++) {
      carriers[c].load(carrier!, first)
      carriers[c].value(c === 0 ? w1 : w2)
      if (share !== 0) carriers[c].slope(c, c === 0 ? w1x : w2y)
    }
    for (let c = 0; c < probes.length; c++) {
      const probe = carried === carrier ? carriers[c] : probes[c]
      if (carried !== carrier) probe.load(carried, first)
      probe.slope(0, ux)
      probe.slope(1, uy)
      sumOfProducts(panels[c].byteOffset, w1, ux, w2, uy, count)
      if (share === 0) continue
      probe.value(extra.byteOffset)
      sumOfProducts(extra.byteOffset, w1x, extra.byteOffset, w2y, extra.byteOffset, count)
      vectors.add(panels[c], share, extra)
    }
  }

  const result = {
    ...formOf(layout, layout, (field, scale, adding, load) => {
      carried = field
      if (fused && carried === carrier) {
        fused(field, scale, halfway)
        finish(adding, load)
      } else if (carrier) run(fill, scale, adding, load)
      else if (!adding) load.fill(0)
    }),
    symmetric: false,
    ignoresConstants: share === 0,
    carry(velocity: Vector): void {
      carrier = velocity
      result.revision++
    },
  }
  return result
}
