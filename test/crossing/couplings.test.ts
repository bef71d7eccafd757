// Which pairs of a stabilizer and a coupling are refused, and that each coupling solves the stabilized equations.

import { readFileSync } from "node:fs"
import { Assembly, Boundary, Flow, Scheme, Stabilizer, Stage } from "leray"
import { describe, expect, test } from "vitest"
import * as combinations from "../../pipelines/combinations.ts"
import { stateOf } from "../support/fields.ts"
import { expectBetween } from "../support/figures.ts"
import { distance, each, ordersOf } from "../support/runs.ts"
import { square } from "../support/vortices.ts"
import { additions, after, allCouplings, crossed, errorsInVortex, principal, spaces, variants } from "./cases.ts"

const couplings = Object.keys(allCouplings)
const withoutPressure = [Stabilizer.supg(), ...additions]

test("every stabilizer is crossed", () => {
  const crossing = new Set([...principal, ...variants, ...withoutPressure].map(({ id }) => id))
  expect(crossing).toEqual(new Set(Object.keys(Stabilizer).map((name) => `Stabilizer.${name}`)))
})

test.each(spaces)("on %s a pair is refused only if nothing controls the pressure", (space) => {
  for (const coupling of couplings) {
    const objectionsTo = (stabilizer) => Scheme.objections(crossed(space, coupling, stabilizer))
    expect([...principal, ...variants].flatMap(objectionsTo)).toEqual([])
    for (const stabilizer of withoutPressure) {
      expect(objectionsTo(stabilizer)).toEqual([expect.stringMatching(/inf-sup.*spurious modes/)])
    }
  }
})

describe("in a cavity, whose corners excite the spurious modes,", () => {
  const boundaries = { top: Boundary.velocity([1, 0]) }
  const cavity = (viscosity) => Flow.make({ domain: square(6), viscosity, boundaries, otherwise: Boundary.wall() })
  const stateAfter = (scheme, viscosity, steps, dt) => after(cavity(viscosity), scheme, steps, dt, stateOf)

  /** The distance of two pressures, relative to the second. */
  function gapOf(...states) {
    const [a, b] = states.map(({ pressure }) => pressure.map((value) => value - pressure[0]))
    return (distance(a, b) * Math.sqrt(b.length)) / Math.hypot(...b)
  }

  test.each(spaces)(
    "on %s every coupling reaches one steady pressure, which depends on the stabilizer",
    async (space) => {
      const steady = await each(principal, async (stabilizer) => {
        const [coupled, ...split] = await each(couplings, (it) =>
          stateAfter(crossed(space, it, stabilizer), 0.02, 120, 0.15),
        )
        expectBetween(
          split.map((it) => gapOf(it, coupled)),
          0,
          1e-4,
        )
        return coupled
      })
      expectBetween(
        steady.map((it, k) => gapOf(it, steady.at(k - 1))),
        1e-2,
        Infinity,
      )
    },
  )

  test.each([
    ...principal.map((it) => [it.label, it, (scheme) => scheme]),
    ["nodal assembly", Stabilizer.orthogonalSubscales(), Scheme.assembly(Assembly.nodal())],
  ])("the rotational update keeps the pressure of %s at ν δt = 3600 h²", async (_, stabilizer, change) => {
    const [coupled, ...split] = await each(
      ["monolithic", "rotational pressure correction", "rotational velocity correction"],
      (coupling) => stateAfter(change(crossed("q1q1", coupling, stabilizer)), 1, 150, 100),
    )
    expectBetween(
      split.map((it) => gapOf(it, coupled)),
      0,
      1e-3,
    )
  })

  test("the rotational update may come before the correction or after it", async () => {
    const [update, correct] = [Stage.updatePressure({ rotational: true }), Stage.correctVelocity()]
    const [first, last] = await each(
      [
        [update, correct],
        [correct, update],
      ],
      (stages) => {
        const step = Scheme.step(Stage.predictVelocity(), Stage.solvePressureIncrement(), ...stages)
        return stateAfter(crossed("q1q1", "monolithic", Stabilizer.asgs()).pipe(step), 0.02, 5, 0.01)
      },
    )
    expect(gapOf(first, last)).toBeLessThan(1e-12)
  })
})

test.each(["localVelocityCorrection", "orthogonalRotational"])(
  "%s is in the manual, and of second order",
  async (name) => {
    const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8")
    const [definition] = read("pipelines/combinations.ts").match(new RegExp(`const ${name} = [^]*?\\n\\)`))
    expect(read("docs/stabilizers.md")).toContain(definition)
    const { velocity, pressure } = await errorsInVortex(combinations[name])
    expectBetween(ordersOf(velocity), 1.9, 2.3)
    expectBetween(ordersOf(pressure), 1.5, 3)
  },
)
