// The kernels of scalars against their formulas, one cell at a time.

import { Scalar } from "@leray/core"
import { describe, it } from "vitest"
import { entryOf, forEachPoint, pointsOf } from "../src/lattice.ts"
import { box, build, expectSame } from "./support.ts"

/** The value on the face from `own` to `ahead`, for a flow that way (Koren 1993). */
function limited(behind: number, own: number, ahead: number): number {
  const ratio = (ahead - own) / (own - behind)
  return own === behind ? own : own + 0.5 * Math.max(0, Math.min(2 * ratio, (1 + 2 * ratio) / 3, 2)) * (own - behind)
}

const centred = (_behind: number, own: number, ahead: number): number => (own + ahead) / 2

describe.each([[[6, 5]], [[7, 4]], [[5, 4, 3]], [[2, 3, 6]]])("on %j periodic cells", (cells) => {
  it.each([
    ["centred", centred],
    ["bounded", limited],
  ])("%s advection is the difference of its fluxes", (kind, faceValue) => {
    const scalars = { T: { diffusivity: 0, initial: 0, otherwise: Scalar.flux(0) } }
    const built = build({ ...box(cells, cells.map(() => "--").join(" ")), scalars })
    const { grid, space } = built
    const layout = space.scalars!.T
    const [lattice] = built.latticesOf(layout)
    const [T, w] = [built.random(layout), built.random(space.velocity)]
    const form =
      kind === "bounded"
        ? layout.bounded!("divergence").form
        : space.toolkit.convection(layout, "divergence", { backflow: false })
    form.carry(w)

    function fluxInto(point: number[], axis: number, shift: number): number {
      const entry = (offset: number): number => {
        const [i, j, k] = point.with(axis, (point[axis] + shift + offset + 2 * cells[axis]) % cells[axis])
        return entryOf(lattice, i, j, k)
      }
      const speed = w[axis * grid.block + entry(0)]
      const [behind, own, ahead] = (speed > 0 ? [-2, -1, 0] : [1, 0, -1]).map((offset) => T[entry(offset)])
      return (speed * faceValue(behind, own, ahead)) / grid.axes[axis].spacing
    }

    const expected = built.zeros(layout.size)
    forEachPoint(pointsOf(lattice), (...point) => {
      for (const axis of cells.keys()) {
        expected[entryOf(lattice, ...point)] += fluxInto(point, axis, 1) - fluxInto(point, axis, 0)
      }
    })
    expectSame(built.pack(layout, built.apply(form, T)), built.pack(layout, expected))
  })
})
