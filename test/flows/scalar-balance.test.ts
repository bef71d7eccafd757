// A space and a stage from outside carry a scalar through its balance, with nothing but the public contracts.

import { scalarsOnly } from "@leray/core"
import { Domain, Flow, Monitor, Plugin, Scalar, Scheme, Poisson, Time } from "leray"
import { expect, it } from "vitest"
import { each, ordersOf, run } from "../support/runs.ts"

/** Differences on the points of an interval, whose two ends hold given values. */
function lineLayout({ problem: { domain }, vectors }, { name, conditions }) {
  const n = domain.cells[0]
  const formOf = (row, rest) => {
    const add = (field, scale, load) => {
      for (let i = 1; i < n; i++) load[i] += scale * row(field, i)
    }
    const set = (field, scale, load) => add(field, scale, load.fill(0))
    return { row: layout, column: layout, symmetric: true, ignoresConstants: false, revision: 0, add, set, ...rest }
  }
  const interpolate = (data, time, field) => field.forEach((_, i) => (field[i] = data.at(i / n, 0, 0, time)[0]))
  const layout = {
    name,
    size: n + 1,
    unknowns: {
      count: n - 1,
      packLoad: (load, packed) => packed.set(load.subarray(1, n)),
      unpackField: (packed, field) => field.fill(0).set(packed, 1),
    },
    reader: {
      components: 1,
      at: (field, [x]) => [field[Math.round(x * n)]],
      sample: (field) => field,
      visit: (field, see) => field.forEach((value, i) => see(i / n, 0, 0, 0, value, (i % n === 0 ? 0.5 : 1) / n)),
    },
    hasBoundaryData: true,
    floating: false,
    constrain(field, time) {
      field[0] = conditions.left.data.at(0, 0, 0, time)[0]
      field[n] = conditions.right.data.at(1, 0, 0, time)[0]
    },
    constrainToZero: (field) => void (field[0] = field[n] = 0),
    interpolate,
    load: interpolate,
    pair: vectors.dot,
    inner: vectors.dot,
  }
  const diffusion = formOf((u, i) => n * n * (2 * u[i] - u[i - 1] - u[i + 1]), {})
  return Object.assign(layout, { mass: formOf((u, i) => u[i], { identity: true }), diffusion })
}

const about = { package: "test", summary: "A part from outside." }

const line = Plugin.space({
  ...about,
  id: "line",
  name: "line",
  traits: { order: 2, convection: "extrapolated" },
  provides: ["scalars"],
  build: (context) =>
    scalarsOnly({
      volume: 1,
      geometry: { kind: "grid", location: "points", coordinates: [] },
      scales: { spacing: 1 / context.problem.domain.cells[0], diffusion: Infinity, convection: 1 },
      scalars: Object.fromEntries(context.problem.scalars.map((scalar) => [scalar.name, lineLayout(context, scalar)])),
      toolkit: { diffusion: (layout) => layout.diffusion },
    }),
})

const diffusion = Plugin.operator({
  ...about,
  id: "diffusion",
  role: "scalar diffusion",
  build: ({ problem, space }) =>
    problem.scalars.map(({ name, diffusivity }) => ({
      form: space.toolkit.diffusion(space.scalars[name]),
      weight: diffusivity,
      treatment: "implicit",
    })),
})

const advance = Plugin.stage({
  ...about,
  id: "advance",
  provides: ["scalar-advance"],
  build({ scalars }) {
    const equations = scalars.map(({ balance, field }) => balance.on(field))
    return () => equations.forEach((equation) => equation.advance())
  },
})

it("advances scalars with their own terms, sources and boundary data, at second order", async () => {
  const scalarOf = (diffusivity) => {
    const exact = ({ x, t }) => Math.cos(3 * x + 2 * t)
    const source = ({ x, t }) => 9 * diffusivity * Math.cos(3 * x + 2 * t) - 2 * Math.sin(3 * x + 2 * t)
    return { diffusivity, exact, source, otherwise: Scalar.value(exact) }
  }
  const scheme = Scheme.on(line).pipe(
    Scheme.time(Time.theta(0.5)),
    Scheme.operator(diffusion),
    Scheme.solver("momentum", Poisson.cg()),
    Scheme.step(advance),
  )
  const optionsOf = (n) => {
    const domain = Domain.box({ size: [1], cells: [n] })
    const flow = Flow.make({ domain, equations: "transport", scalars: { a: scalarOf(0.1), b: scalarOf(1) } })
    return { flow, scheme, dt: 0.5 / n, until: 0.5 }
  }
  const runs = await each([8, 16, 32], (n) => run(optionsOf(n)))
  for (const name of ["a", "b"]) {
    for (const order of ordersOf(runs.map(({ summary }) => summary.errors[name]))) expect(order).toBeCloseTo(2, 0)
  }
  const monitors = { set: Monitor.coefficients("a") }
  await expect(run({ ...optionsOf(8), monitors })).rejects.toThrow("needs an adaptive space")
})
