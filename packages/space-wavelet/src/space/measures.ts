import { checkSide, lazy, type BoxSide, type Discretization, type GridScales, type Vector } from "@leray/core"
import { gauss } from "../line/gauss.ts"
import { modesOf } from "../line/modes.ts"
import { range, rowOf, rowTimes, times, type Row } from "../line/rows.ts"
import { makeSplines, type Splines } from "../line/splines.ts"
import { symbolsOf } from "../stream/spectral.ts"
import { padded } from "../tensor/sweeps.ts"
import { sumOf } from "./forms.ts"
import { matricesOf, type Block, type Factor, type Grid } from "./grid.ts"
import { linesOf } from "./reader.ts"

type Measures = Pick<Discretization, "scales" | "speeds" | "maxDivergence" | "flux" | "force">

/** The largest eigenvalue of M⁻¹R. Its mode lies at an end or is the shortest wave, so a short line shows it. */
function fastestDecay({ splines: { line, degree }, dropped }: Factor): number {
  const short = makeSplines({ ...line, cells: Math.min(line.cells, 8) }, degree)
  const { mass, stiffness } = matricesOf({ splines: short, dropped })
  return 1.05 * Math.max(...modesOf(mass, stiffness).values.filter(Number.isFinite))
}

/** The largest eigenvalue of M⁻¹(φ′, φ) far from the ends, times the spacing. */
function fastestWave(factor: Factor): number {
  const { line, degree } = factor.splines
  const { slopes, tests } = makeSplines({ ...line, cells: 8, periodic: true }, degree)
  const rule = gauss(degree + 1, 8)
  const row = [...times(tests(rule), slopes(rule.points))[4]]
  const symbols = symbolsOf(factor)
  const frequency = (angle: number): number =>
    row.reduce((sum, [j, value]) => sum + value * Math.sin((j - 4) * angle), 0) / symbols(angle)[0]
  return line.spacing * Math.max(...range(64).map((k) => frequency((Math.PI * k) / 64)))
}

function scalesOf(grid: Grid, blocks: readonly Block[]): GridScales {
  const decay = lazy(() => blocks.map(({ factors: [x, y] }) => fastestDecay(x) + fastestDecay(y)))
  return {
    spacing: Math.min(...linesOf(grid).map(({ spacing }) => spacing)),
    get diffusion() {
      return Math.max(...decay())
    },
    convection: fastestWave(grid.stream.factors[0]),
  }
}

/** The speeds at the nodes. */
function makeSpeeds(grid: Grid): Measures["speeds"] {
  const { sweeps, vectors } = grid
  const lines = linesOf(grid)
  const [perWidth, perHeight] = lines.map(({ spacing }) => 1 / spacing)
  const nodes = lines.map(({ cells, periodic }) => range(periodic ? cells : cells + 1))
  const matricesAt = ({ factors }: Block) => factors.map(({ splines }, axis) => splines.values(nodes[axis]))
  const terms = grid.velocity.map((block) => ({ from: block, to: block, matrices: matricesAt(block) }))
  const sample = sumOf(grid, terms)
  const values = sweeps.arena.vector(2 * sweeps.size)
  const [u, v] = grid.velocity.map(({ offset }) => values.byteOffset + 8 * offset)
  const speeds = { speed: 0, courant: 0 }
  return (velocity) => {
    sample(velocity, 1, false, values)
    speeds.speed = vectors.maxAbs(values)
    speeds.courant = Number.isNaN(speeds.speed)
      ? NaN
      : sweeps.kernels.largestSum(perWidth, u, perHeight, v, sweeps.size)
    return speeds
  }
}

/** ∂u/∂x + ∂v/∂y at the nodes, the middles of the edges and the centres of the cells. */
function makeMaxDivergence(grid: Grid): Measures["maxDivergence"] {
  const points = linesOf(grid).map(({ cells }) => range(2 * cells + 1).map((k) => k / 2))
  const samples = grid.sweeps.arena.vector(padded(points[0].length) * padded(points[1].length))
  const terms = grid.velocity.map((block, component) => ({
    from: block,
    to: grid.pressure,
    matrices: block.factors.map(({ splines }, axis) => splines[axis === component ? "slopes" : "values"](points[axis])),
  }))
  const sample = sumOf(grid, terms)
  return (velocity) => {
    sample(velocity, 1, false, samples)
    return grid.vectors.maxAbs(samples)
  }
}

/** Linear functionals of the splines of one axis, as rows. */
const along = {
  integral: ({ integrals }: Splines): Row => rowOf(integrals.entries()),
  change: ({ line, count }: Splines): Row => rowOf(line.periodic ? [] : [0, count - 1].map((k) => [k, k ? 1 : -1])),
}

/** The value on a side, and the slope there, extrapolated from the middles of two cells to be of second order. */
function across(high: boolean) {
  const inward = ({ line }: Splines, depth: number): number => (high ? line.cells - depth : depth)
  return {
    value: (splines: Splines): Row => splines.values([inward(splines, 0)])[0],
    slope: (splines: Splines): Row =>
      times([rowOf([1.5, -0.5].entries())], splines.slopes([inward(splines, 0.5), inward(splines, 1.5)]))[0],
  }
}

/** The measures of a grid, which holds these scalars too. */
export function makeMeasures(grid: Grid, viscosity: number, scalars: readonly Block[]): Measures {
  const { box, stride, velocity } = grid
  const maxDivergence = lazy(() => makeMaxDivergence(grid))
  type Functional = (splines: Splines) => Row

  function sideNamed(name: string): BoxSide {
    checkSide("The wavelet space", box, name)
    return box.sides.find((side) => side.name === name)!
  }

  function onSide({ axis }: BoxSide, field: Vector, block: Block, normal: Functional, tangential: Functional): number {
    const [x, y] = block.factors.map(({ splines }, own) => (own === axis ? normal : tangential)(splines))
    return [...y].reduce((sum, [j, weight]) => sum + weight * rowTimes(x, field, block.offset + stride * j), 0)
  }

  return {
    scales: scalesOf(grid, [...velocity, ...scalars]),
    speeds: makeSpeeds(grid),
    maxDivergence: (field) => maxDivergence()(field),
    flux(name, field) {
      const side = sideNamed(name)
      return (side.high ? 1 : -1) * onSide(side, field, velocity[side.axis], across(side.high).value, along.integral)
    },
    // ∫ p n − ν (∇u + ∇uᵀ) n. By continuity, the normal strain is minus the stretching along the side.
    force(name, u, p) {
      const side = sideNamed(name)
      const { value, slope } = across(side.high)
      const [normal, tangential] = [velocity[side.axis], velocity[1 - side.axis]]
      const stretching = onSide(side, u, tangential, value, along.change)
      const push = onSide(side, p, grid.pressure, value, along.integral) + 2 * viscosity * stretching
      const shear = onSide(side, u, tangential, slope, along.integral) + onSide(side, u, normal, value, along.change)
      return [0, 1].map((axis) => (side.high ? 1 : -1) * (axis === side.axis ? push : -viscosity * shear))
    },
  }
}
