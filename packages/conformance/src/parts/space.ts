// The checker of spaces.

import type { Layout } from "@leray/core"
import type { Check } from "../check.ts"
import { judgeOrder } from "../order.ts"
import { atLeast, atMost, skipped, type Finding } from "../result.ts"
import { boxesBySide } from "./boxes.ts"
import { eigenvalues, matrixOf } from "./dense.ts"
import { gap, onBench, onEach, type Bench, type Host } from "./host.ts"
import { infSup } from "./inf-sup.ts"
import { interpolant, loadOf, noSquare, refined, smooth, squareFor, vanishes } from "./smooth.ts"

const roundOff = 1e-11

const layoutsOf = ({ space }: Bench): Layout[] => [space.velocity, space.pressure]

/** An identity that holds to round-off on every box. */
function identity(name: string, equation: string, error: (bench: Bench) => number | undefined): Check<Host> {
  return {
    name,
    async run(host) {
      const errors = (await onEach(host, Object.values(boxesBySide()).flat(), error)).filter((it) => it !== undefined)
      if (errors.length === 0) return skipped(`The space does not promise that ${equation}.`)
      return atMost(Math.max(...errors), roundOff, `${equation}, on ${errors.length} boxes`)
    },
  }
}

const adjointness = identity("adjointness", "(G p, u) = −(D u, p)", (bench) => {
  const { velocity, pressure, gradient, divergence } = bench.space
  const [u, p] = [bench.random(velocity), bench.random(pressure)]
  const load = bench.apply(gradient, p)
  const scale = bench.norm(velocity, load)
  return gap(velocity.pair(load, u), -pressure.pair(bench.apply(divergence, u), p), scale)
})

const symmetry = identity("symmetry", "mass and diffusion are symmetric", (bench) => {
  const forms = layoutsOf(bench).flatMap((layout) => [layout.mass, bench.space.toolkit.diffusion(layout)])
  const errors = forms.map((form) => {
    const { row } = form
    const [a, b] = [bench.random(row), bench.random(row)]
    const load = bench.apply(form, a)
    return gap(row.pair(load, b), row.pair(bench.apply(form, b), a), row.pair(load, a))
  })
  return Math.max(...errors)
})

const exactProjection = identity("exact-projection", "its Poisson operator is −D M⁻¹ G", (bench) => {
  const { exactProjection: promised, velocity, pressure, gradient, divergence, toolkit } = bench.space
  if (!promised) return undefined
  const p = bench.random(pressure)
  const slope = bench.zeros(velocity)
  bench.system("mass", velocity, [velocity.mass]).solveHomogeneous([1], bench.apply(gradient, p), slope)
  const load = bench.apply(toolkit.diffusion(pressure), p)
  const scale = bench.norm(pressure, load)
  divergence.add(slope, 1, load)
  return bench.norm(pressure, load) / scale
})

/** A measure of dense matrices, on the coarsest square that the space takes. */
async function onSmallest(host: Host, measure: (bench: Bench) => Finding): Promise<Finding> {
  const flow = squareFor(host, 4) ?? squareFor(host, 8)
  return flow ? onBench(host, flow, measure) : noSquare(host)
}

function positiveMass(bench: Bench): Finding {
  const spectra = layoutsOf(bench).map((layout) => eigenvalues(matrixOf(bench, layout.mass)))
  const ratios = spectra.map((values) => values[0] / Math.abs(values.at(-1)!))
  return atLeast(Math.min(...ratios), 1e-6, "the least eigenvalue of a mass matrix, over its largest")
}

function diffusionBound(bench: Bench): Finding {
  const { velocity, toolkit, scales } = bench.space
  const values = eigenvalues(matrixOf(bench, toolkit.diffusion(velocity)), matrixOf(bench, velocity.mass))
  if (values[0] < -roundOff * Math.abs(values.at(-1)!)) return atLeast(values[0], 0, "the least eigenvalue of M⁻¹K")
  return atMost(
    values.at(-1)! / scales.diffusion,
    1 + roundOff,
    "the largest eigenvalue of M⁻¹K, over its stated bound",
  )
}

/** The root mean square error of the velocity's interpolant, at points that belong to no grid. */
function interpolationError(bench: Bench): number {
  const { velocity } = bench.space
  const field = interpolant(bench, velocity, smooth.velocity)
  const count = 600
  let squares = 0
  for (let n = 1; n <= count; n++) {
    const [x, y] = [(n * Math.SQRT2) % 1, (n * Math.sqrt(3)) % 1]
    const exact = smooth.velocity({ x, y })
    velocity.reader.at(field, [x, y]).forEach((value, c) => (squares += (value - exact[c]) ** 2))
  }
  return Math.sqrt(squares / count)
}

function gradientError(bench: Bench): number {
  const { velocity, pressure, gradient } = bench.space
  const test = interpolant(bench, velocity, smooth.test)
  const discrete = bench.apply(gradient, interpolant(bench, pressure, smooth.pressure))
  return gap(velocity.pair(discrete, test), velocity.pair(loadOf(bench, velocity, smooth.gradient), test))
}

/** A pressure that is usable only because its spurious modes are filtered out is not inf-sup stable. */
function promisesInfSup({ space: { provides = [] } }: Host): boolean {
  return provides.includes("stable-pressure") && !provides.includes("filtered-pressure")
}

/** The checks of a space. */
export const spaceChecks: readonly Check<Host>[] = [
  adjointness,
  symmetry,
  exactProjection,
  { name: "positive-mass", run: (host) => onSmallest(host, positiveMass) },
  { name: "diffusion-bound", run: (host) => onSmallest(host, diffusionBound) },
  { name: "gradient", run: (host) => vanishes(host, gradientError, "the errors of (G p, v)") },
  {
    name: "interpolation-order",
    async run(host) {
      const levels = await refined(host, interpolationError)
      return levels ? judgeOrder(levels, host.space.traits.order) : noSquare(host)
    },
  },
  { name: "inf-sup", run: (host) => infSup(host, promisesInfSup(host)) },
]
