import { chooseScheme } from "@leray/schemes"
import { Boundary, Domain, Flow, Monitor, Simulation } from "leray"
import type { FlowOptions, MeshDomain } from "leray"
import { describe, expect, test } from "vitest"

const read = (name: string): MeshDomain => Domain.gmsh(`../../packages/io/test/meshes/${name}.msh`)
const plate = read("plate-41")
const wall = Boundary.wall()
const flowIn = (domain: Domain, options: Partial<FlowOptions> = {}): Flow =>
  Flow.make({ domain, viscosity: 1, otherwise: wall, ...options })

test.each([
  ["plate-41", "p2p1"],
  ["plate-quadrilaterals", "q2q1"],
  ["plate-mixed", "rannacher-turek"],
  ["pipe-41", "p2p1"],
  ["pipe-hexahedra", "q2q1"],
])("the default scheme of %s is on %s", (name, space) => {
  const scheme = chooseScheme({ flow: flowIn(read(name)) })
  expect([scheme.id, scheme.space.name]).toEqual(["pressure-correction-rotational", space])
})

test("a space that does not fit is refused, with one that does", () => {
  const on = (domain: Domain, space: string) => () => chooseScheme({ flow: flowIn(domain) }, { space })
  expect(on(plate, "mac")).toThrow(/needs a box, and this domain is a mesh.*Fem.p2p1/)
  expect(on(plate, "q2q1")).toThrow(/needs quadrilaterals, and this mesh has triangles. Take Fem.p2p1/)
  expect(on(read("pipe-hexahedra"), "p2p1")).toThrow(/needs tetrahedra, .* Take Fem.q2q1/)
  expect(on(read("plate-mixed"), "p2p1")).toThrow(/with one shape, .*crouzeix-raviart/)
  const box = { size: [1, 1], cells: [3, 3] }
  expect(on(Domain.box({ ...box, cut: "five" }), "p2p1")).toThrow(/cuboids only/)
  expect(() => Domain.box({ ...box, stretch: { y: (s) => 2 * s } })).toThrow(/stretch.y gives 2 at 1; it must increase/)
  expect(() => Domain.box({ ...box, stretch: { z: (s) => s } })).toThrow(/no option "z"/)
})

test("points on a curved side are inside, and those in a hole are not", () => {
  const probe = (point: number[]) => () =>
    Simulation.make({ flow: flowIn(plate), until: 1, monitors: { p: Monitor.pressure(point) } })
  for (let angle = 0; angle < 6.3; angle += 0.1) probe([1 + Math.cos(angle) / 2, 1 + Math.sin(angle) / 2])()
  expect(probe([1, 1.45])).toThrow(/\[1, 1.45\] must lie in the domain. It is in a hole/)
  expect(probe([2.001, 1])).toThrow(/within \[0, 2\] × \[0, 2\]/)
})

test("a group that is no side says why", () => {
  const naming = (domain: Domain, name: string) => () => flowIn(domain, { boundaries: { [name]: wall } })
  expect(naming(plate, "fluid")).toThrow(/holds surfaces, and a side holds curves/)
  expect(naming(read("halves-41"), "middle")).toThrow(/not on the fluid's boundary/)
  expect(naming(read("halves-41"), "ends")).toThrow(/periodic: false/)
})

describe("where a face is in two groups", () => {
  const moving = (): Boundary => Boundary.velocity([1, 0])
  const kinds = (flow: Flow): string[] => ["walls", "walls & floor"].map((side) => flow.boundaries[side].kind)

  test("equal conditions agree, different ones are an error, and otherwise gives way", () => {
    expect(kinds(flowIn(plate, { boundaries: { walls: moving(), floor: moving() } }))).toEqual(["velocity", "velocity"])
    expect(kinds(flowIn(plate, { boundaries: { walls: moving() } }))).toEqual(["velocity", "velocity"])
    const flow = flowIn(plate, { boundaries: { floor: moving() } })
    expect(kinds(flow)).toEqual(["wall", "velocity"])
    expect(flowIn(Domain.refine(plate), { boundaries: flow.boundaries }).boundaries).toEqual(flow.boundaries)
    for (const walls of [wall, Boundary.velocity([2, 0])]) {
      expect(() => flowIn(plate, { boundaries: { walls, floor: moving() } })).toThrow(/"walls" and "floor" share faces/)
    }
  })

  test("a monitor counts the whole group, and each face once", async () => {
    const { summary } = await Simulation.runPromise(
      Simulation.make({
        flow: flowIn(plate, {
          boundaries: {
            walls: Boundary.velocity(({ x, y }) => [0, x * (2 - x) * (1 - y)]),
            boundary: Boundary.outflow(),
          },
        }),
        dt: 0.1,
        until: 0.1,
        monitors: { walls: Monitor.flux("walls"), floor: Monitor.flux("floor") },
      }),
    )
    expect(summary.monitors.floor).toBeCloseTo(-4 / 3, 9)
    expect(summary.monitors.walls).toBeCloseTo(-8 / 3, 9)
  })
})

test.each([
  ["a periodic mesh", read("halves-41")],
  ["a stretched box", Domain.box({ size: [2, 1], cells: [3, 5], periodic: ["x"], stretch: { y: (s) => s * s } })],
])("a force drives Poiseuille's flow in %s, with the automatic step", async (_, domain) => {
  const flow = flowIn(domain, { force: [8, 0] })
  const scheme = chooseScheme({ flow }, { space: "p2p1" })
  const { fields } = await Simulation.runPromise(Simulation.make({ flow, scheme, until: { steady: 1e-7, latest: 10 } }))
  expect(fields.velocity.at([1.9, 0.3])[0]).toBeCloseTo(4 * 0.3 * 0.7, 6)
})

test("a manufactured flow converges at third order on curved cells", async () => {
  const errors = []
  for (const times of [0, 1, 2]) {
    const domain = Domain.refine(plate, times)
    const flow = Flow.manufactured({ domain, viscosity: 1, streamFunction: "sin(x) cos(y)", pressure: "x y" })
    const { summary } = await Simulation.runPromise(Simulation.make({ flow, dt: 0.02, until: 0.3 }))
    errors.push(summary.errors!.velocity)
  }
  expect(Math.log2(errors[0] / errors[2]) / 2).toBeGreaterThan(2.8)
})

test("formulas must meet a curved wall, as nearly as its facets do", () => {
  const withWall = (radius: number) => () => {
    const streamFunction = `((x - 1)^2 + (y - 1)^2 - ${radius ** 2})^2`
    return Flow.manufactured({ domain: plate, viscosity: 1, streamFunction, pressure: 0, boundaries: { 7: wall } })
  }
  expect(withWall(0.5)().boundaries[7].kind).toBe("wall")
  expect(withWall(0.9)).toThrow(/do not meet the wall condition of side 7/)
})

test("a mesh made in code is checked", () => {
  const points = Float64Array.of(0, 0, 1, 0, 0, 1, 2, 0)
  const of = (...vertices: number[]) => {
    const blocks = [{ shape: "triangle", vertices: Int32Array.from(vertices) }] as const
    return Domain.mesh({ dimension: 2, points, blocks, sides: {}, periodic: [] })
  }
  expect(of(0, 2, 1)).toMatchObject({ size: [1, 1], sides: [{ name: "boundary" }] })
  expect(() => of(0, 1, 4)).toThrow(/blocks\[0\].vertices must .* 3 numbers from 0 to 3/)
  expect(() => of(0, 1, 3)).toThrow(/cell 0 of block 0: The triangle at \(0, 0\) is degenerate/)
  expect(() => Domain.refine(plate, 20)).toThrow(/more than a run can hold/)
})
