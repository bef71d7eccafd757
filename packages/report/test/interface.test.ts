import { expect, test } from "vitest"
import { flowFigure } from "../src/figure.ts"
import { paintInterface, planeOfInterface } from "../src/interface.ts"
import { planeOf } from "../src/region.ts"
import { fieldsOf } from "./samples.ts"

/** Fluid at rest, whose fraction falls from 1 to 0 across the zero of a distance. */
function withInterface(box, distance: (point: number[]) => number) {
  const at = (point) => Math.min(1, Math.max(0, 0.5 - 10 * distance(point)))
  return { ...fieldsOf(box, (point) => point.map(() => 0)), fraction: { at } }
}

test("the interface of a drop is drawn as its circle", () => {
  const fields = withInterface({ size: [1, 1], cells: [32, 32] }, ([x, y]) => Math.hypot(x - 0.4, y - 0.7) - 0.2)
  const markup = paintInterface({ x: 0, y: 0, width: 100, height: 100 }, fields, planeOf(fields.domain))
  const radii = [...markup.matchAll(/[ML]([\d.]+) ([\d.]+)/g)].map(([, x, y]) => Math.hypot(x - 40, y - 30))
  expect(radii.length).toBeGreaterThan(100)
  expect(Math.max(...radii.map((radius) => Math.abs(radius - 20)))).toBeLessThan(0.1)
})

test("in 3D the picture's plane goes through the drop, or across the surface of a pool", () => {
  const tall = { size: [1, 1, 2], cells: [24, 24, 48] }
  const drop = withInterface(tall, ([x, y, z]) => Math.hypot(x - 0.5, y - 0.3, z - 1.5) - 0.2)
  expect(planeOfInterface(drop)).toMatchObject({ across: 0, up: 2, cut: { axis: 1, at: expect.closeTo(0.3, 1) } })
  expect(flowFigure(drop, "drop")).toMatch(/plane y = 0\.3[^]*#d7263d/)

  const flat = { size: [2, 2, 1], cells: [16, 16, 16] }
  expect(planeOfInterface(withInterface(flat, ([, , z]) => z - 0.3))?.cut).toEqual({ axis: 1, at: 1 })
  expect(planeOfInterface(withInterface(flat, () => 1))).toBeUndefined()
})
