import { Input, Plugin, scalarsOnly } from "@leray/core"
import type { Box, Discretization, Flow, Rules, SpaceContext, SpacePlugin } from "@leray/core"
import { families } from "../basis/family.ts"
import { makeFilters } from "../basis/filters.ts"
import { makeGrid, unfitCells } from "../basis/grid.ts"
import { wholeTransform } from "../basis/whole.ts"
import { resolveBasis, type BasisOptions } from "../options.ts"
import { makeAdaptiveBasis } from "./adaptive.ts"
import { fastestWave } from "./collocation.ts"
import { makeLayout } from "./layout.ts"
import { coordinate } from "./reader.ts"

/** The options of `Wavelet.periodic`. */
export interface PeriodicOptions extends BasisOptions {
  /** A coefficient is significant above `threshold × scale`. The default is 10⁻⁵; with 0, every wavelet is active. */
  readonly threshold?: number | undefined
  /** The size of the scalars' variations. The default is each scalar's root mean square about its mean, at that time. */
  readonly scale?: number | undefined
}

/** Collocation with splines of order m converges at the order m − 2. Meyer's wavelets are at least as fast. */
const orders = { cubic: 2, quintic: 4, meyer: 4 }

function refuses({ domain, equations }: Flow): string | undefined {
  if (equations !== "transport") {
    return 'Wavelet.periodic() holds only scalars, for equations: "transport". For a fluid take Mac.grid() or another space.'
  }
  if (domain.kind !== "box" || domain.stretch)
    return "Wavelet.periodic() needs a box with even cells. Use Domain.box with no stretch, or Fem.p2()."
  if (domain.dimension > 2)
    return "Wavelet.periodic() works in 1D and 2D, and the box has 3 axes. Use Mac.grid() or Fem.q2()."
  if (domain.sides.length > 0) {
    const sides = domain.sides.map((side) => side.name).join(", ")
    const axes = Input.show(["x", "y"].slice(0, domain.dimension))
    return `Wavelet.periodic() needs a periodic box, and this one has the sides ${sides}. Set periodic: ${axes}.`
  }
  const unfit = unfitCells(domain.cells)
  return unfit && `Wavelet.periodic() ${unfit}`
}

/** Orthonormal wavelets on a periodic interval or rectangle, of which each scalar uses only those that it needs. */
export function periodic(
  options: PeriodicOptions = {},
): SpacePlugin<Rules<"scalars" | "adaptive-basis" | "untruncated", never, never, never>> {
  const rules = { threshold: Input.optional(Input.between(0, 0.1)), scale: Input.optional(Input.positive) }
  const { family, widths } = resolveBasis("Wavelet.periodic", options, rules)
  const { threshold = 1e-5, scale } = options
  const isWhole = threshold === 0 && Object.values(widths).every((width) => width === Infinity)

  function build({ problem, vectors }: SpaceContext): Discretization {
    const box = problem.domain as Box
    const grid = makeGrid(box.cells, box.size)
    const symbols = families[family]()
    const whole = wholeTransform(grid, symbols)
    const layouts = problem.scalars.map(({ name }) => makeLayout(`scalar ${name}`, box, grid, symbols, vectors))
    const bases = layouts.map((layout) => {
      const filters = makeFilters(grid, symbols, widths, false)
      return makeAdaptiveBasis({ box, grid, layout, filters, whole, threshold, scale })
    })
    const spacings = box.size.map((length, axis) => length / box.cells[axis])
    const lines = (count: number, axis: number) => new Float64Array(count + 1).map((_, i) => coordinate(box, axis, i))
    return scalarsOnly({
      volume: grid.size[0] * grid.size[1],
      geometry: { kind: "grid", location: "points", coordinates: box.cells.map(lines) },
      scales: {
        spacing: Math.min(...spacings),
        diffusion: spacings.reduce((sum, spacing) => sum + 12 / spacing ** 2, 0),
        convection: fastestWave,
      },
      scalars: Object.fromEntries(problem.scalars.map(({ name }, k) => [name, layouts[k]])),
      toolkit: { adaptive: (layout) => bases[layouts.indexOf(layout)] },
    })
  }

  return Plugin.space({
    id: "Wavelet.periodic",
    options,
    package: "@leray/poisson-wavelet",
    name: "wavelet-periodic",
    summary: "Orthonormal periodic wavelets for scalars, on an active set that follows the solution.",
    source: "Fröhlich and Schneider 1997, J. Comput. Phys. 130, 174–190",
    traits: { order: orders[family], convection: "extrapolated" },
    provides: isWhole ? ["scalars", "adaptive-basis", "untruncated"] : ["scalars", "adaptive-basis"],
    refuses,
    size(domain) {
      const unknowns = (domain as Box).cells.reduce((product, count) => product * count)
      return { unknowns, entries: unknowns }
    },
    build,
  })
}
