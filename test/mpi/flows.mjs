// Runs flows on whatever ranks have been launched, and prints on the first what each has measured.

import { innerFluidPort, obstaclePort } from "@leray/core"
import { join, launchedAs } from "@leray/mpi"
import { plan, withResources } from "@leray/pipeline"
import * as Effect from "effect/Effect"
import { Boundary, Domain, Flow, Mac, Poisson, Scalar, Scheme, Schemes, Shape, Stretch, TwoFluid } from "leray"

const { sin, cos, hypot, PI } = Math
const swirl = ({ x, y, z = 0 }) => [sin(2 * PI * y) * cos(2 * PI * z), sin(2 * PI * (x + z)), cos(2 * PI * (x - y))]
const plane = (data) => (point) => data(point).slice(0, 2)
const box = (cells, periodic, stretch) => Domain.box({ size: cells.map(() => 1), cells, periodic, stretch })
const [gentle, skewed] = [Stretch.tanh(0.6), Stretch.geometric(2, { toward: "low" })]
const lid = ({ x, z, t }) => [x * (1 - x) * (1 + t) * 4, 0, z * (1 - z)]
// It reads the time in one corner alone, so only one rank sees that it does.
const draught = (point) => [0, sin(2 * PI * point.x) * (point.z > 0.8 ? 1 + point.t : 1), 0]

const flows = {
  periodic: { domain: box([11, 13, 14], ["x", "y", "z"]), initial: swirl },
  slabs: { domain: box([6, 5, 35], ["z"]), initial: swirl, otherwise: Boundary.wall() },
  cavity: { domain: box([9, 14, 13]), boundaries: { top: Boundary.velocity(lid) }, otherwise: Boundary.wall() },
  draught: { domain: box([8, 13, 12]), boundaries: { top: Boundary.velocity(draught) }, otherwise: Boundary.slip() },
  duct: {
    domain: box([3, 13, 14]),
    initial: swirl,
    boundaries: { back: Boundary.velocity([0.1, 0.2, 1]), front: Boundary.outflow(), top: Boundary.pressure(0.3) },
    otherwise: Boundary.wall(),
  },
  plane: {
    domain: box([3, 19], ["x"]),
    force: plane(swirl),
    boundaries: { bottom: Boundary.outflow(), top: Boundary.velocity([1, -1]) },
  },
  planePeriodic: { domain: box([10, 17], ["x", "y"]), initial: plane(swirl) },
  channel: {
    domain: box([7, 13, 14], ["x", "z"], { y: gentle }),
    initial: swirl,
    bulkVelocity: { x: 1 },
    otherwise: Boundary.wall(),
  },
  obstacles: {
    domain: box([11, 13, 14], ["x", "z"], { y: gentle }),
    initial: swirl,
    bulkVelocity: { x: 1 },
    obstacles: { ball: Shape.sphere([0.4, 0.52, 0.49], 0.23), rib: Shape.box([0.7, -1], [0.95, 0.2]) },
    otherwise: Boundary.wall(),
  },
  stretchedAlongX: { domain: box([9, 13, 14], ["x"], { x: skewed }), initial: swirl, otherwise: Boundary.slip() },
  stretchedDuct: {
    domain: box([5, 14, 13], [], { x: gentle, y: skewed, z: gentle }),
    initial: swirl,
    boundaries: { back: Boundary.velocity([0.1, 0.2, 1]), front: Boundary.outflow(), top: Boundary.pressure(0.3) },
    otherwise: Boundary.wall(),
  },
  stretchedPlane: {
    domain: box([19, 17], ["y"], { x: gentle, y: skewed }),
    initial: plane(swirl),
    otherwise: Boundary.wall(),
  },
}

/** A large drop and a small one, which both lie across cuts. */
const drops = (surfaceTension) => ({
  outer: { density: 1, viscosity: 0.05 },
  inner: { density: 20, viscosity: 0.01 },
  surfaceTension,
  levelSet: ({ x, y, z }) =>
    Math.min(hypot(x - 0.37, y - 0.42, z && z - 0.56) - 0.31, hypot(x - 0.88, y - 0.51, z && z - 0.49) - 0.08),
})

const twoFluids = {
  drops: { ...flows.periodic, domain: box([20, 13, 14], ["x", "y", "z"]), fluids: drops(0.5), gravity: [0, 0.3, -1] },
  dropsInDuct: { ...flows.duct, domain: box([20, 13, 14]), fluids: drops(0.2), gravity: [0, -1, 0] },
  dropsInPlane: { ...flows.plane, domain: box([20, 19], ["x"]), fluids: drops(0.5), gravity: [0.2, -1] },
}

/** Heat with every kind of data, and a sharp front of salt. Both push the fluid. */
const scalars = (down) => ({
  heat: {
    diffusivity: 0.03,
    initial: ({ x, y, z }) => sin(5 * x + 3 * y - 4 * z),
    boundaries: { top: Scalar.value(({ x, t }) => x + t) },
    otherwise: Scalar.flux(({ x }) => 0.1 * x),
    source: ({ y }) => y,
    reaction: (own) => -own * own,
    buoyancy: down.map((it) => -it),
  },
  salt: { diffusivity: 0, initial: ({ x, y, z }) => Number(x + y + z > 1), otherwise: Scalar.flux(0), buoyancy: down },
})

const stretched = Domain.box({ size: [1, 1, 1], cells: [9, 14, 13], stretch: { y: (s) => (s + s * s) / 2 } })
const buoyant = {
  buoyantCavity: { ...flows.cavity, domain: stretched, initial: swirl, scalars: scalars([0, -3, 1]) },
  buoyantDuct: { ...flows.duct, scalars: scalars([1, -3, 0]) },
  buoyantPlane: { ...flows.plane, scalars: scalars([0.5, -3]) },
}

// The cycle of multigrid depends on the cuts, so ranks agree only as far as it converges.
const toRoundOff = Scheme.poisson(Poisson.geometricMultigrid({ tolerance: 1e-14 }))
const upwinding = Scheme.stabilizer(TwoFluid.upwinding())
const schemesOf = (ids) => ids.map((id) => [id, Schemes[id](Mac.grid())])
const cases = [
  [
    flows,
    { viscosity: 0.05 },
    schemesOf(["macRk3", "macRk3SemiImplicit", "pressureCorrectionRotational", "kimMoin", "gauge"]),
  ],
  [buoyant, { viscosity: 0.05 }, schemesOf(["macRk3", "pressureCorrectionRotational"])],
  [twoFluids, {}, schemesOf(["fastpStar", "fastpStarImplicit"])],
  [twoFluids, {}, [["twoFluidUnsplit", Schemes.twoFluidUnsplit(Mac.grid()).pipe(toRoundOff, upwinding)]]],
]

function measureDrops({ space, state, velocity, warnings }, line) {
  const inner = state.shared(innerFluidPort)
  return {
    fraction: line.map((point) => space.pressure.reader.at(inner.fraction(), point)[0]),
    drops: Object.values(inner.measure(velocity.past(1))).flat(),
    warnedSizes: warnings.flatMap((warning) => warning.match(/\d+(\.\d)?/g).map(Number)),
  }
}

function measureScalars(planned, line, sides) {
  const measures = planned.scalars.flatMap(({ problem, field: { layout }, field }) => [
    [problem.name, line.map((point) => layout.reader.at(field.past(1), point)[0])],
    [`${problem.name} fluxes`, sides.map((side) => layout.flux(side, field.past(1), planned.clock.end))],
  ])
  return Object.fromEntries(measures)
}

function measure(planned) {
  const { space, velocity, problem, step, pressure } = planned
  for (let k = 0; k < 4; k++) step(0.004)
  const [u, p] = [velocity.past(1), pressure().past(1)]
  const line = Array.from({ length: 41 }, (_, k) => [k / 40, k / 40, 1 - k / 40].slice(0, problem.domain.dimension))
  const sides = problem.domain.sides.map(({ name }) => name)
  return {
    velocity: line.flatMap((point) => space.velocity.reader.at(u, point)),
    gradient: line.flatMap((point) => space.velocity.reader.gradient(u, point)),
    pressure: line.map((point) => space.pressure.reader.at(p, point)[0] - space.pressure.reader.at(p, line[0])[0]),
    norms: [space.velocity.inner(u, u), space.speeds(u).speed],
    sides: sides.flatMap((side) => [space.flux(side, u), ...space.force(side, u, p.slice().fill(1))]),
    ...measureScalars(planned, line, sides),
    bodies: Object.keys(problem.flow.obstacles ?? {}).flatMap((name) =>
      planned.state.shared(obstaclePort).on(name, u, p),
    ),
    ...(problem.flow.fluids && measureDrops(planned, line)),
  }
}

const ranks = launchedAs() && join()
const results = {}
for (const [group, common, schemes] of cases) {
  for (const [name, options] of Object.entries(group)) {
    for (const [id, scheme] of schemes) {
      const running = plan(Flow.make({ ...common, ...options }), scheme, { expectedStep: 0.004 })
      const measured = running.pipe(Effect.map(measure), Effect.scoped, withResources({ ranks }))
      const unlessRefused = Effect.catchTag(measured, "CompositionError", () => Effect.succeed(undefined))
      results[`${name} ${id}`] = await Effect.runPromise(unlessRefused)
    }
  }
}
if (!ranks?.rank) console.log(JSON.stringify(results))
ranks?.leave()
