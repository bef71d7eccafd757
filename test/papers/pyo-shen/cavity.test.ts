// Pyo and Shen's schemes in a square, where their analysis by modes does not reach. The figures are an independent
// implementation's.

import { describe, expect, test } from "vitest"
import {
  maxDistance,
  normOf,
  projectorOf,
  randomField,
  randomNumbers,
  stateOf,
  takeSteps,
  valuesOf,
} from "../../support/fields.ts"
import { consistent, onGrid, rotational, square } from "./support.ts"

function startAtRandom(plan): void {
  plan.velocity.past(1).set(projectorOf(plan)(randomField(plan, plan.space.velocity, 7)))
}

describe("Pyo and Shen 2005, §5.3 and Remark 5.2: three schemes are one in other variables", () => {
  const step = 0.02
  const noise = (x, y, seed) => randomNumbers(seed + Math.round(24 * x) * 7919 + Math.round(24 * y) * 611953)()
  const flow = square(12, { force: ({ x, y }) => [noise(x, y, 1), noise(x, y, 2)] })

  /** Each level of the gauge method in the others' variables: ũⁿ = aⁿ + G(2φⁿ⁻¹ − φⁿ⁻²), r = φⁿ − φⁿ⁻¹, s = Δr. */
  function gaugeLevels(plan) {
    const { arena, space, state } = plan
    const history = (name) => state.histories.get(name)
    const potentials = [arena.vector(space.pressure.size), arena.vector(space.pressure.size)]
    const mix = (a, first, b, second) => {
      const out = arena.vector(space.pressure.size)
      plan.vectors.blend(out, a, first, b, second)
      space.pressure.constrainToZero(out)
      return out
    }
    startAtRandom(plan)
    return Array.from({ length: 21 }, () => {
      takeSteps(plan, 1, step)
      const unprojected = arena.vector(space.velocity.size)
      unprojected.set(history("gauge velocity").past(1))
      space.gradient.add(mix(2, potentials.at(-1), -1, potentials.at(-2)), 1, unprojected)
      space.velocity.constrainToZero(unprojected)
      const increment = mix(1, history("gauge").past(1), -1, potentials.at(-1))
      potentials.push(mix(1, potentials.at(-1), 1, increment))
      const laplacian = arena.vector(space.pressure.size)
      space.toolkit.diffusion(space.pressure).set(increment, -1, laplacian)
      const fields = { unprojected, increment, laplacian, pressure: plan.pressure().past(1) }
      const copies = Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, field.slice()]))
      return { copies, ...stateOf(plan), unprojected: valuesOf(space.velocity, unprojected) }
    })
  }

  /** Hands levels 2 and 3 of the gauge method to the named histories of a scheme, and takes 18 more steps. */
  async function continued(id, names) {
    const levels = await onGrid("gauge", flow, step, gaugeLevels)
    const result = await onGrid(id, flow, step, (plan) => {
      takeSteps(plan, 3, step)
      for (const [variable, name] of Object.entries(names)) {
        const history = plan.state.histories.get(name)
        for (let level = 1; level <= history.count; level++) history.past(level).set(levels[3 - level].copies[variable])
      }
      takeSteps(plan, 18, step)
      const unprojected = valuesOf(plan.space.velocity, plan.state.histories.get(names.unprojected).past(1))
      return { ...stateOf(plan), unprojected }
    })
    return (field) => maxDistance(result[field], levels.at(-1)[field])
  }

  test("gauge–Uzawa continues the gauge method", async () => {
    const distance = await continued("gauge-uzawa", {
      unprojected: "unprojected velocity",
      pressure: "pressure",
      increment: "gauge increment",
      laplacian: "gauge increment's Laplacian",
    })
    for (const field of ["unprojected", "velocity", "pressure"]) expect(distance(field)).toBeLessThan(1e-11)
  })

  test("consistent splitting does too, and its velocity is ũ, not the projected one", async () => {
    const distance = await continued(consistent, { unprojected: "velocity", pressure: "pressure" })
    expect(distance("unprojected")).toBeLessThan(1e-11)
    expect(distance("pressure")).toBeLessThan(1e-11)
    expect(distance("velocity")).toBeGreaterThan(1e-8)
  })
})

describe.each([rotational, consistent])("Pyo and Shen 2005: %s is stable at any step", (id) => {
  test.each([0.01, 1, 100])("200 steps of %d damp a random flow by more than 1e10", async (step) => {
    const damping = await onGrid(id, square(16), step, (plan) => {
      startAtRandom(plan)
      const first = normOf(plan)
      takeSteps(plan, 200, step)
      return first / normOf(plan)
    })
    expect(damping).toBeGreaterThan(1e10)
  })
})
