// Every stabilizer of convection serves scalars too.

import { Boundary, Domain, Fem, Flow, Monitor, Scalar, Scheme, Schemes, Stabilizer, Stage, Time } from "leray"
import { describe, expect, it } from "vitest"
import { disc } from "../support/disc.ts"
import { heatedFlow } from "../support/heated.ts"
import { distance, each, ordersOf, run } from "../support/runs.ts"

const stabilizers = [
  Stabilizer.supg(),
  Stabilizer.asgs(),
  Stabilizer.orthogonalSubscales(),
  Stabilizer.orthogonalSubscales({ timing: "lagged", termByTerm: true }),
  Stabilizer.asgs({ subscales: "dynamic", advection: "with-subscale" }),
  Stabilizer.localProjection(),
  Stabilizer.localProjection({ variant: "streamline" }),
  Stabilizer.localProjection({ variant: "least-squares" }),
  Stabilizer.subgridViscosity({ coefficient: 0.1 }),
  Stabilizer.shockCapturing(),
]
const square = (n) => Domain.box({ size: [1, 1], cells: [n, n] })
const transport = (domain, T, advection) => Flow.make({ domain, equations: "transport", advection, scalars: { T } })
const galerkin = (space, time = Time.bdf(2)) =>
  Scheme.on(space).pipe(Scheme.time(time), Scheme.step(Stage.advanceScalars()))

/** A layer far thinner than a cell lies at the outlet. Upstream the solution is 0. */
function outletLayer() {
  const boundaries = { left: Scalar.value(0), right: Scalar.value(1) }
  return transport(square(16), { diffusivity: 1e-3, initial: 0, boundaries, otherwise: Scalar.flux(0) }, [1, 0])
}

async function upstreamWiggle(scheme) {
  const { fields } = await run({ flow: outletLayer(), scheme, dt: 0.05, until: 3 })
  return Math.max(...fields.line([0, 0.5], [0.5, 0.5], 9).map(({ scalars }) => Math.abs(scalars.T)))
}

it("without a stabilizer, a layer at the outlet sends wiggles far upstream", async () => {
  expect(await upstreamWiggle(galerkin(Fem.q1()))).toBeGreaterThan(0.3)
})

describe.each(stabilizers)("$label", (stabilizer) => {
  const on = (space) => galerkin(space).pipe(Scheme.stabilizer(stabilizer))

  it("damps those wiggles", async () => {
    expect(await upstreamWiggle(on(Fem.q1()))).toBeLessThan(0.1)
  })

  it.each([
    ["p1", 1.5],
    ["p2", 2.5],
  ])(
    "converges on %s at about the order %d of the theory or faster, with a source and a reaction",
    async (name, order) => {
      const runs = await each([8, 16], (cells) => {
        const flow = heatedFlow({ cells, frequency: 0, diffusivity: 1e-3, equations: "transport" })
        return run({ flow, scheme: on(Fem[name]()), dt: 0.025, until: 0.25 })
      })
      expect(ordersOf(runs.map(({ summary }) => summary.errors.T))[0]).toBeGreaterThan(order - 0.2)
    },
  )

  const cube = Domain.box({ size: [1, 1, 1], cells: [2, 2, 2] })
  const mesh = Domain.refine(Domain.gmsh(new URL("../../pipelines/meshes/l-shape.msh", import.meta.url).pathname))
  it.each([
    ["tetrahedra", cube, "p2"],
    ["hexahedra", cube, "q1"],
    ["a Gmsh mesh", mesh, mesh.mesh.blocks[0].shape === "triangle" ? "p1" : "q1"],
  ])("carries a linear field exactly on %s", async (_, domain, name) => {
    const advection = [1, -0.5, 0.25].slice(0, domain.dimension)
    const exact = ({ x, y, t }) => x + 4 * y + t
    const flow = transport(domain, { diffusivity: 0, exact, otherwise: Scalar.value(exact) }, advection)
    expect((await run({ flow, scheme: on(Fem[name]()), dt: 0.01, until: 0.03 })).summary.errors.T).toBeLessThan(1e-7)
  })

  it("acts beside a Stokes flow that starts from rest, as it does alone", async () => {
    const { T } = outletLayer().scalars
    const scalars = { T: { diffusivity: 0, initial: ({ x }) => Number(x < 0.4), boundaries: T.boundaries } }
    const velocity = ({ t }) => [t, 0]
    const fluid = { equations: "stokes", viscosity: 1, otherwise: Boundary.velocity(velocity) }
    const scheme = Schemes.bdf2Coupled(Fem.p2p1()).pipe(Scheme.stabilizer(stabilizer))
    const steps = { dt: 0.05, until: 0.3 }
    const beside = await run({ flow: Flow.make({ domain: square(4), ...fluid, scalars }), scheme, ...steps })
    const flow = transport(square(4), scalars.T, velocity)
    const [alone, plain] = await each([on(Fem.p2()), galerkin(Fem.p2())], (it) => run({ flow, scheme: it, ...steps }))
    expect(distance(beside.fields.scalars.T.values, alone.fields.scalars.T.values)).toBeLessThan(1e-6)
    expect(distance(plain.fields.scalars.T.values, alone.fields.scalars.T.values)).toBeGreaterThan(1e-3)
  })

  it("leaves a scalar alone that neither moves nor diffuses", async () => {
    const flow = transport(square(4), { diffusivity: 0, exact: ({ x }) => x * x, otherwise: Scalar.flux(0) }, undefined)
    expect((await run({ flow, scheme: on(Fem.q2()), dt: 0.1, until: 0.2 })).summary.errors.T).toBeLessThan(1e-10)
  })
})

it("a steady SUPG solve gives the flux through a layer that the mesh does not resolve", async () => {
  const monitors = { outlet: Monitor.scalarFlux("T", "right") }
  const scheme = galerkin(Fem.q1(), Time.steady()).pipe(Scheme.stabilizer(Stabilizer.supg()))
  const { summary } = await run({ flow: outletLayer(), scheme, until: { steady: 1e-9, latest: 1 }, monitors })
  expect(summary.monitors.outlet).toBeCloseTo(-1, 7)
})

it("scalars on a mesh get SUPG by default", async () => {
  const T = { diffusivity: 0.1, exact: 2, otherwise: Scalar.flux(0) }
  const { summary } = await run({ flow: transport(disc(1, "quadrilateral"), T, [1, 0]), until: 0.1 })
  expect(summary).toMatchObject({ scheme: "transport-supg", space: "q2", errors: { T: expect.closeTo(0, 9) } })
})

it.each([Stabilizer.subgridViscosity(), Stabilizer.shockCapturing()])("$id asks for patches", (stabilizer) => {
  const flow = transport(disc(1, "triangle"), { diffusivity: 1, initial: 0, otherwise: Scalar.flux(0) }, [1, 0])
  const scheme = galerkin(Fem.p2()).pipe(Scheme.stabilizer(stabilizer))
  expect(Scheme.objections(scheme, flow)[0]).toContain("Refine it once, with Domain.refine(domain)")
  expect(Scheme.objections(scheme, { ...flow, domain: Domain.refine(flow.domain) })).toEqual([])
})

it("subgrid viscosity adds to a stabilizer of the pressure, and is none itself", () => {
  const equalOrder = Schemes.subgridRotationalShock(Fem.p1p1())
  expect(Scheme.objections(equalOrder)[0]).toContain("inf-sup")
  const both = equalOrder.pipe(Scheme.stabilizer(Stabilizer.pressureLaplacian()))
  expect(Scheme.objections(both)).toEqual([])
  expect(Scheme.describe(both).parts.filter(({ kind }) => kind === "stabilizer")).toHaveLength(3)
})
