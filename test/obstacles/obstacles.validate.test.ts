import { writeFileSync } from "node:fs"
import { join } from "node:path"
import { Boundary, Domain, Flow, Monitor, Shape, Simulation, Stretch } from "leray"
import { expect, it } from "vitest"
import steady, { channel } from "../../pipelines/immersed-cylinder.ts"
import { scratch } from "../checkpoints/support.ts"
import { each, run } from "../support/runs.ts"
import { offBy, peakOf, periodOf, record } from "../support/series.ts"
import { binaryStl, sphereTriangles } from "../support/stl.ts"

// The references are those of Schäfer and Turek (1996), as later refined.

it("the cylinder 2D-1 as an obstacle has its drag within 2% at 40 cells across, and converges", async () => {
  const [coarse, middle, fine] = await each([10, 20, 40], async (across) => {
    const { summary, fields } = await run({ ...steady, flow: channel(across, 0.3) })
    const [drag, lift] = summary.monitors.force.map((part) => 500 * part)
    const columns = fields.geometry.coordinates[0].filter((x) => x > 0.15 && x <= 0.25).length
    console.log(`${columns} cells across, ${summary.steps} steps: C_D = ${drag}, C_L = ${lift}`)
    expect(Math.abs(columns - across)).toBeLessThanOrEqual(1)
    return { drag: offBy(drag, 5.57953523), lift: offBy(lift, 0.010618948) }
  })
  expect(fine.drag).toBeLessThan(0.02)
  // The drag's error scatters with the cuts, and is smaller at 10 cells than at 20.
  expect(fine.drag).toBeLessThan(Math.min(coarse.drag, middle.drag) / 2)
  expect(middle.lift).toBeLessThan(coarse.lift)
  expect(fine.lift).toBeLessThan(middle.lift / 2)
})

it("the cylinder 2D-2 as an obstacle has its Strouhal number within 2%", async () => {
  const { series, summary } = await record(Simulation.make({ ...steady, flow: channel(40, 1.5), until: 7 }))
  const [drag, lift] = [0, 1].map((c) => series(({ force }) => 20 * force[c], 5.5))
  const strouhal = 0.1 / periodOf(lift)
  console.log(`${summary.steps} steps: St = ${strouhal}, max C_D = ${peakOf(drag)}, max C_L = ${peakOf(lift)}`)
  expect(offBy(strouhal, 0.30184)).toBeLessThan(0.02)
  expect(offBy(peakOf(drag), 3.22739)).toBeLessThan(0.02)
})

it("a sphere from an STL file has the drag of its distance function, within 1%", async () => {
  const file = join(scratch(), "sphere.stl")
  writeFileSync(file, binaryStl(sphereTriangles([0, 0, 0], 0.5, 4)))
  const stretch = { x: Stretch.sinh(2, { around: 0.3 }), y: Stretch.sinh(2), z: Stretch.sinh(2) }
  const [exact, fromFile] = await each([Shape.sphere([0, 0, 0], 0.5), Shape.stl(file)], async (sphere) => {
    const flow = Flow.make({
      domain: Domain.box({ origin: [-3, -3, -3], size: [10, 6, 6], cells: [56, 36, 36], stretch }),
      viscosity: 1 / 50,
      obstacles: { sphere },
      boundaries: { left: Boundary.velocity([1, 0, 0]), right: Boundary.outflow() },
      otherwise: Boundary.slip(),
    })
    const { summary } = await run({ flow, until: 12, monitors: { force: Monitor.force("sphere") } })
    return summary.monitors.force[0] / (Math.PI / 8)
  })
  console.log(`At Re 50, C_D = ${exact} from the distance, and ${fromFile} from 2,048 triangles`)
  expect(offBy(fromFile, exact)).toBeLessThan(0.01)
  // In an unbounded stream it is 1.57 (Clift, Grace and Weber 1978). So near an inflow and sides, it is somewhat more.
  expect(exact / 1.57).toBeGreaterThan(1)
  expect(exact / 1.57).toBeLessThan(1.15)
})
