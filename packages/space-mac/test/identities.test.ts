import { describe, expect, it } from "vitest"
import { box, boxes, build, convectionForms, expectSame } from "./support.ts"

describe.each(boxes)("$cells cells with sides $code", ({ cells, code }) => {
  it("has G = −Dᵀ, and −DG as the pressure's diffusion", () => {
    const { space, random, apply, pack } = build(box(cells, code))
    const { velocity, pressure, gradient, divergence } = space
    const [u, p] = [random(velocity), random(pressure)]
    const slope = apply(gradient, p)
    expect(velocity.pair(slope, u)).toBeCloseTo(-pressure.pair(apply(divergence, u), p), 12)
    velocity.constrainToZero(slope)
    const expected = pack(pressure, apply(divergence, slope)).map((value) => -value)
    expectSame(pack(pressure, apply(space.toolkit.diffusion(pressure), p)), expected)
  })

  it("has a symmetric diffusion that dissipates, within its bound", () => {
    const { space, random, apply } = build(box(cells, code))
    for (const layout of [space.velocity, space.pressure]) {
      const form = space.toolkit.diffusion(layout)
      const [a, b] = [random(layout), random(layout)]
      expect(layout.pair(apply(form, a), b)).toBeCloseTo(layout.pair(apply(form, b), a), 11)
      expect(layout.pair(apply(form, a), a)).toBeGreaterThanOrEqual(0)
      expect(layout.pair(apply(form, a), a)).toBeLessThanOrEqual(
        (1 + 1e-14) * space.scales.diffusion * layout.inner(a, a),
      )
    }
  })

  it("projects to zero divergence, once and for all", () => {
    const { space, random, apply, pack, system } = build(box(cells, code))
    const { velocity, pressure } = space
    const poisson = system(pressure, [space.toolkit.diffusion(pressure)])
    const u = random(velocity, 0.3)
    function project(): Float64Array {
      const potential = apply(space.divergence, u)
      poisson.solveHomogeneous([1], potential, potential)
      space.gradient.add(potential, 1, u)
      velocity.constrain(u, 0.3)
      return pack(velocity, u)
    }
    const once = project()
    expect(space.maxDivergence(u) * space.scales.spacing).toBeLessThan(1e-13)
    expectSame(project(), once)
  })

  it("solves a Helmholtz equation by its separable structure", () => {
    const { space, random, apply, pack, system } = build(box(cells, code))
    const { velocity } = space
    const diffusion = space.toolkit.diffusion(velocity)
    const exact = random(velocity, 0.3)
    const load = apply(diffusion, exact)
    velocity.mass.add(exact, 5, load)
    const field = random(velocity, 0.3)
    system(velocity, [velocity.mass, diffusion]).solve([5, 1], load, field)
    expectSame(pack(velocity, field), pack(velocity, exact))
  })

  it("splits diffusion by axes, and solves along each alone", () => {
    const { space, random, apply, pack, system, zeros } = build(box(cells, code))
    const { velocity, toolkit } = space
    const exact = random(velocity, 0.3)
    const sum = zeros(velocity.size)
    for (const axis of cells.keys()) {
      const part = toolkit.staggered!.diffusionAlong(velocity, [axis])
      part.add(exact, 1, sum)
      const load = apply(part, exact)
      velocity.mass.add(exact, 5, load)
      const field = random(velocity, 0.3)
      system(velocity, [velocity.mass, part]).solve([5, 1], load, field)
      expectSame(pack(velocity, field), pack(velocity, exact))
    }
    expectSame(pack(velocity, sum), pack(velocity, apply(toolkit.diffusion(velocity), exact)))
  })

  it("does no work in divergence form, with a solenoidal carrier in a closed box", () => {
    const { space, random, apply, system } = build(box(cells, code.replace(/[op]/g, "s")))
    const { velocity, pressure, toolkit } = space
    const [carrier, u] = [random(velocity), random(velocity)]
    const potential = apply(space.divergence, carrier)
    system(pressure, [toolkit.diffusion(pressure)]).solveHomogeneous([1], potential, potential)
    space.gradient.add(potential, 1, carrier)
    velocity.constrainToZero(carrier)
    const form = toolkit.convection(velocity, "divergence", { backflow: true })
    form.carry(carrier)
    expect(velocity.pair(apply(form, u), u)).toBeCloseTo(0, 13)
  })

  it.each(convectionForms)("assembles what it applies, with %s convection", (kind) => {
    const { space, random, pack, zeros } = build(box(cells, code))
    for (const layout of [space.velocity, space.pressure]) {
      const convection = space.toolkit.convection(layout, kind, { backflow: true })
      const forms = [layout.mass, convection, space.toolkit.diffusion(layout)]
      const weights = [2, 0.8, 0.3]
      const structures = space.structures(layout, forms)
      expect(structures.separable).toBeUndefined()
      const { matrix, update } = structures.sparse!()
      update([1, 1, 1])
      convection.carry(random(space.velocity, 1))
      update(weights)

      const x = zeros(layout.unknowns.count)
      x.set(x.map((_, i) => Math.sin(i * i + 1)))
      const [field, load] = [zeros(layout.size), zeros(layout.size)]
      layout.unknowns.unpackField(x, field)
      forms.forEach((form, k) => form.add(field, weights[k], load))
      const product = new Float64Array(x.length)
      const pairs = new Set<string>()
      for (let row = 0; row < matrix.rows; row++) {
        for (let k = matrix.rowStart[row]; k < matrix.rowStart[row + 1]; k++) {
          product[row] += matrix.values[k] * x[matrix.column[k]]
          pairs.add(`${row} ${matrix.column[k]}`)
        }
      }
      expectSame(product, pack(layout, load))
      expect([...pairs].filter((pair) => !pairs.has(pair.split(" ").reverse().join(" ")))).toEqual([])
    }
  })

  it("gets no work from skew convection unless the carrier crosses the boundary", () => {
    const { space, random, apply } = build(box(cells, code))
    const closed = build(box(cells, code.replace(/[op]/g, "w")))
    const carrier = random(space.velocity)
    const sample = closed.random(closed.space.velocity)
    const at = (x: number, y: number, z: number) =>
      Float64Array.from(closed.space.velocity.reader.at(sample, [x, y, z]))
    space.velocity.interpolate({ name: "a carrier", components: cells.length, usesTime: false, at }, 0, carrier)
    const form = space.toolkit.convection(space.velocity, "skew", { backflow: true })
    const u = random(space.velocity)
    form.carry(carrier)
    expect(space.velocity.pair(apply(form, u), u)).toBeCloseTo(0, 13)
  })
})

describe("open sides", () => {
  const outflows = ["wo ww", "oo oo", "ow so", "oo -- wo", "so oo ow", "oo~ oo~", "so~ oo~ ow~"]

  /** The work of skew convection on random fields, for random carriers. */
  function work(code: string, backflow: boolean): number[] {
    const { space, random, apply } = build(box([3, 4, 2].slice(0, code.split(" ").length), code))
    const form = space.toolkit.convection(space.velocity, "skew", { backflow })
    return Array.from({ length: 100 }, () => {
      const u = random(space.velocity)
      form.carry(random(space.velocity))
      return space.velocity.pair(apply(form, u), u)
    })
  }

  it.each(outflows)("let no energy in with the backflow term: %s", (code) => {
    expect(Math.min(...work(code, true))).toBeGreaterThan(-1e-14)
    expect(Math.min(...work(code, false))).toBeLessThan(-0.01)
  })

  it("carry out the energy ½ (w·n) |u|²", () => {
    const { space, zeros, apply } = build(box([5, 4], "oo --"))
    const field = (value: (x: number) => number[]) => {
      const vector = zeros(space.velocity.size)
      const at = (x: number) => Float64Array.from(value(x))
      space.velocity.interpolate({ name: "a field", components: 2, usesTime: false, at }, 0, vector)
      return vector
    }
    const form = space.toolkit.convection(space.velocity, "skew", { backflow: true })
    form.carry(field((x) => [x, 0]))
    const u = field(() => [2, 3])
    expect(space.velocity.pair(apply(form, u), u)).toBeCloseTo(0.5 * (0.4 + 0.9) * 0.7 * 13, 13)
  })
})

it.each(["-- -- --", "--~ --~ --~"])("conserves momentum in divergence form: %s", (code) => {
  const { space, random, apply, zeros } = build(box([4, 5, 3], code))
  const form = space.toolkit.convection(space.velocity, "divergence", { backflow: true })
  form.carry(random(space.velocity))
  const load = apply(form, random(space.velocity))
  expect(space.velocity.pair(load, zeros(space.velocity.size).fill(1))).toBeCloseTo(0, 13)
})
