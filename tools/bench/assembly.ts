// The matrices of one iteration with orthogonal subscales on linear tetrahedra, by quadrature and by nodes. This is
// the first column of Table II of Codina and Folch 2004.

import { Effect } from "effect"
import { Assembly, Boundary, Convection, Domain, Fem, Flow, plan, Scheme, Stabilizer, Stage, Time } from "leray"
import type { AssemblyPlugin, Form, Plan, PointForms } from "leray"

const cells = 24
const rounds = 12
/** Nodal assembly must be at least this many times faster. */
const leastGain = 5

const { sin, cos, PI } = Math
const flow = Flow.make({
  domain: Domain.box({ size: [1, 1, 1], cells: [cells, cells, cells] }),
  viscosity: 1e-3,
  initial: ({ x, y, z }) => [sin(PI * x) * cos(PI * y) * z, -cos(PI * x) * sin(PI * y) * z, x * y],
  otherwise: Boundary.wall(),
})

/** The same assembly, which also lists every form that it makes for a stabilizer. */
function listing(assembly: AssemblyPlugin, forms: Form[]): AssemblyPlugin {
  const watched = (points: PointForms): PointForms => ({
    ...points,
    form: (pairs, weights) => forms[forms.push(points.form(pairs, weights)) - 1],
  })
  return {
    ...assembly,
    build(context) {
      const toolkit = assembly.build(context) as Plan["space"]["toolkit"]
      const weakForms = toolkit.weakForms!
      return { ...toolkit, weakForms: { ...weakForms, atPoints: (kind) => watched(weakForms.atPoints(kind)) } }
    },
  }
}

function cpuSeconds(action: () => void): number {
  const before = process.cpuUsage()
  action()
  const { user, system } = process.cpuUsage(before)
  return (user + system) / 1e6
}

/** A matrix is assembled when it is next used, so its time is that of a first product less that of a second. */
const prepare = Effect.fnUntraced(function* (assembly: AssemblyPlugin) {
  const forms: Form[] = []
  const scheme = Scheme.on(Fem.p1p1()).pipe(
    Scheme.assembly(listing(assembly, forms)),
    Scheme.time(Time.euler()),
    Scheme.operator(Convection.divergence()),
    Scheme.stabilizer(Stabilizer.orthogonalSubscales({ gradDiv: 0, timing: "lagged", weighting: "plain" })),
    Scheme.initial(),
    Scheme.step(Stage.iterateVelocity(), Stage.iteratePressure()),
  )
  const { arena, continuity, coupling, momentum, vectors, velocity } = yield* plan(flow, scheme, { expectedStep: 1 })
  const terms = [...momentum.terms, ...continuity, ...coupling]
  const all = [...new Set([...forms, ...terms.map(({ form }) => form)])]
  const [carrier, load] = [0, 1].map(() => arena.vector(velocity.layout.size))
  carrier.set(velocity.past(1))
  const multiply = (): void =>
    all.forEach((form) => form.set(carrier.subarray(0, form.column.size), 1, load.subarray(0, form.row.size)))

  function seconds(): number {
    vectors.scale(carrier, 1.01, carrier)
    const carrying = cpuSeconds(() => terms.forEach((term) => term.carry?.(carrier, 0)))
    return carrying + cpuSeconds(multiply) - cpuSeconds(multiply)
  }
  return { seconds, times: Array<number>() }
})

/** Prints the times, and tells whether they keep to the bound. */
export async function benchAssembly(): Promise<boolean> {
  const measure = Effect.gen(function* () {
    const runs = yield* Effect.forEach([Assembly.quadrature(), Assembly.nodal()], prepare)
    // Taking turns gives each the same noise.
    for (let round = 0; round < rounds; round++) for (const run of runs) run.times.push(run.seconds())
    return runs.map(({ times }) => times.toSorted((a, b) => a - b)[rounds / 2])
  })
  const [quadrature, nodal] = await Effect.runPromise(Effect.scoped(measure))
  const print = (...columns: unknown[]): void => console.log(columns.map((it) => String(it).padStart(14)).join(""))
  console.log("The matrices of one iteration with orthogonal subscales, on P1/P1. Median CPU seconds.\n")
  print("Tetrahedra", "Quadrature", "Nodal", "Ratio")
  print(6 * cells ** 3, quadrature.toPrecision(3), nodal.toPrecision(3), (quadrature / nodal).toFixed(1))
  const passes = quadrature >= leastGain * nodal
  if (!passes) console.error(`Nodal assembly is less than ${leastGain} times faster than quadrature.`)
  return passes
}
