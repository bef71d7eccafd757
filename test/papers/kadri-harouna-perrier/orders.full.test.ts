import { Convection, Scheme, Schemes, Stage, Wavelet } from "leray"
import { describe, expect, it } from "vitest"
import { largest } from "../../../packages/space-wavelet/test/support.ts"
import { each, run } from "../../support/runs.ts"
import { after, amplitude, errorOf, expectFigures, growingEddy, slopeErrorOf, slopesOfW, W } from "./support.ts"

const space = Wavelet.divergenceFree()

describe("the order in time", () => {
  const fromZeroPressure = Scheme.initial(Stage.projectInitialVelocity())
  const incremental = Schemes.waveletProjectionIncremental(space)

  /** The distances between runs of s and 2s steps. */
  async function distances(scheme, pressure) {
    const flow = growingEddy(5, { viscosity: 0.1, pressure, equations: "stokes" })
    const read = ({ space, velocity }) => ({
      reader: space.velocity.reader,
      field: Float64Array.from(velocity.past(1)),
    })
    const runs = await each([10, 20, 40, 80, 160], (steps) => after(flow, scheme, 0.5, steps, read))
    const differences = runs.slice(1).map(({ field }, k) => field.map((value, i) => value - runs[k].field[i]))
    return differences.map((difference) => errorOf(runs[0].reader, difference, () => [0, 0]))
  }

  it.each([
    ["1 for Euler", Schemes.waveletProjectionEuler(space), 1, [1.26e-2, 7.43e-3, 4.07e-3, 2.14e-3]],
    ["1 for Crank–Nicolson", Schemes.waveletProjectionCn(space), 1, [7.87e-3, 4.09e-3, 2.09e-3, 1.06e-3]],
    ["2 for it without pressure", Schemes.waveletProjectionCn(space), 0, [6.08e-5, 1.46e-5, 3.47e-6, 8.13e-7]],
    ["2 with the increment", incremental.pipe(fromZeroPressure), 1, [8.14e-4, 1.72e-4, 4.11e-5, 1.01e-5]],
  ])("is %s", async (_, scheme, pressure, figures) => expectFigures(await distances(scheme, pressure), figures))

  it("leaves a slip at the walls only under the free-slip projector", async () => {
    const flow = growingEddy(5, { viscosity: 0.1, pressure: 1, equations: "stokes" })
    const euler = Schemes.waveletProjectionEuler(space)
    const step = Scheme.step(
      Stage.predictVelocity({ pressure: "none" }),
      Stage.project({ using: "free-slip" }),
      Stage.updatePressure(),
    )
    const slips = await each([euler, euler.pipe(step)], async (scheme) => {
      const { fields } = await run({ flow, scheme, dt: 0.05, until: 0.5 })
      const walls = Array.from({ length: 129 }, (_, i) => [
        [i / 128, 0],
        [i / 128, 1],
        [0, i / 128],
        [1, i / 128],
      ])
      return largest(walls.flat().flatMap((point) => fields.velocity.at(point)))
    })
    expect(slips[0]).toBe(0)
    expectFigures([slips[1]], [0.071], 0.02)
  })
})

it("the order in space is 2 in L² and 1 in H¹, under both forms of convection", async () => {
  const g = amplitude(0.01, 0.5)
  const exact = Schemes.waveletProjectionCnAb2(space)
  const errors = await each(
    [exact, exact.pipe(Scheme.operator(Convection.onGrid({ treatment: "explicit" })))],
    (scheme) =>
      each([4, 5, 6], (level) => {
        const flow = growingEddy(level, { viscosity: 0.01, pressure: 0, equations: "navier-stokes" })
        return after(flow, scheme, 0.5, 50, ({ space, velocity }) => [
          errorOf(space.velocity.reader, velocity.past(1), (place) => W(place).map((value) => g * value)),
          slopeErrorOf(flow.domain, velocity.past(1), (place) =>
            slopesOfW(place).map((row) => row.map((value) => g * value)),
          ),
        ])
      }),
  )
  expectFigures(errors[0].flat(), [3.03e-3, 0.362, 7.47e-4, 0.18, 1.86e-4, 0.09])
  expectFigures(errors[1].flat(), errors[0].flat())
})
