import { lazy, type Fields, type Geometry, type Obstacles } from "@leray/core"

const made = new WeakMap<Obstacles, Fields["solid"]>()

/** The obstacles as fields show them. They do not move, so all the copies of a run share their values. */
export function solidField(obstacles: Obstacles | undefined, geometry: Geometry): Fields["solid"] {
  if (!obstacles || geometry.kind !== "grid") return undefined
  if (made.has(obstacles)) return made.get(obstacles)
  const values = lazy(() => {
    const pairs = (lines: Float64Array, sign: number): Float64Array =>
      lines.subarray(1).map((high, i) => high + sign * lines[i])
    const [xs, ys, zs = [0]] = geometry.coordinates.map((lines) => pairs(lines, 1).map((sum) => sum / 2))
    const widths = (geometry.whole ?? geometry).coordinates.flatMap((lines) => [...pairs(lines, -1)])
    const reach = 2 * widths.reduce((most, width) => Math.max(most, width))
    const all = new Float64Array(xs.length * ys.length * zs.length)
    zs.forEach((z, k) => ys.forEach((y, j) => all.set(obstacles.row(xs, y, z, reach), xs.length * (j + ys.length * k))))
    return all
  })
  const { at, row } = obstacles
  made.set(obstacles, {
    ...{ at, row },
    get values() {
      return values()
    },
  })
  return made.get(obstacles)
}
