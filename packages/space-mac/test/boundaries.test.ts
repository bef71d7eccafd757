import { Boundary, Domain, makeSampler, type Place, type VectorData } from "@leray/core"
import { describe, expect, it } from "vitest"
import { box, build, type Built } from "./support.ts"

const walls = { otherwise: Boundary.wall() }

describe("boundary data", () => {
  it.each([2, 3])("lets the wall win at the edge of a lid, in %iD", (dimension) => {
    const cut = (values: number[]): number[] => values.slice(0, dimension)
    const domain = Domain.box({ size: cut([1, 1, 1]), cells: cut([4, 5, 6]) })
    const { space, random } = build({ domain, boundaries: { top: Boundary.velocity(cut([3, 0, 2])) }, ...walls })
    const u = random(space.velocity, 0)
    const expectAt = (point: number[], value: number[]): void =>
      expect(space.velocity.reader.at(u, cut(point))).toEqual(cut(value).map((it) => expect.closeTo(it, 13)))
    expectAt([0.5, 1, 0.5], [3, 0, 2])
    expectAt([0.3, 0, 0.7], [0, 0, 0])
    for (const y of [0.5, 0.97, 1]) expectAt([0, y, 0.4], [0, 0, 0])
    for (const y of [0.5, 0.97, 1]) expectAt([1, y, 1], [0, 0, 0])
    expect(space.speeds(u).speed).toBeCloseTo(3, 13)
    expect(space.speeds(u).courant).toBeGreaterThanOrEqual(12)
  })

  it("is sampled inside the closed domain, and once if it is steady", () => {
    const domain = Domain.box({ size: [0.3, 0.7, 0.1], cells: [3, 7, 5], origin: [0.1, -0.2, 0], periodic: ["z"] })
    let calls = 0
    function data(place: Place): number[] {
      calls++
      const point = [place.x, place.y, place.z]
      if (point.some((at, axis) => at < domain.origin[axis] || at > domain.origin[axis] + domain.size[axis])) return []
      return [1, place.x, 0]
    }
    const { space, random } = build({
      domain,
      boundaries: { right: Boundary.outflow() },
      otherwise: Boundary.velocity(data),
    })
    const u = random(space.velocity, 0)
    space.velocity.interpolate(makeSampler("data", data, 3), 0, u)
    space.velocity.load(makeSampler("data", data, 3), 0, u)
    const before = calls
    space.velocity.constrain(u, 1)
    expect(before).toBeGreaterThan(0)
    expect(calls).toBe(before)
  })

  it("follows time, and takes a shift along the side only", () => {
    const domain = Domain.box({ size: [1, 1], cells: [4, 4], periodic: ["x"] })
    const { space, random } = build({ domain, boundaries: { top: Boundary.velocity(({ t }) => [t, 0]) }, ...walls })
    const { reader } = space.velocity
    const [u, shift] = [random(space.velocity, 1), random(space.velocity).fill(0.25)]
    space.velocity.constrain(u, 2, shift)
    expect(reader.at(u, [0.1, 1])).toEqual([expect.closeTo(2.25, 14), 0])
    expect(reader.at(u, [0.9, 0])).toEqual([expect.closeTo(0.25, 14), 0])
  })

  it("says which fields have data, and which have no level", () => {
    const flags = (code: string): boolean[] => {
      const { velocity, pressure } = build(box([2, 2], code)).space
      return [velocity.hasBoundaryData, pressure.hasBoundaryData, velocity.floating, pressure.floating]
    }
    expect(flags("-- --")).toEqual([false, false, true, true])
    expect(flags("vo ss")).toEqual([true, false, false, false])
    expect(flags("pp ww")).toEqual([false, true, false, false])
  })
})

describe.each([1e-6, 1, 1e6])("the net flux of a closed box, at speed %f", (speed) => {
  const parabola: VectorData = ({ y }) => [speed * 6 * y * (1 - y), 0]
  const channel = (left: VectorData, right: VectorData): Built =>
    build({
      domain: Domain.box({ size: [2, 1], cells: [5, 7] }),
      boundaries: { left: Boundary.velocity(left), right: Boundary.velocity(right) },
      ...walls,
    })

  it("is removed if it comes from sampling, and closed faces stay closed", () => {
    const { space, random } = channel(({ y }) => [y > 0.6 ? 2.5 * speed : 0, 0], parabola)
    const u = random(space.velocity, 0)
    expect(space.flux("right", u) / speed).toBeCloseTo(1, 1)
    expect((space.flux("left", u) + space.flux("right", u)) / speed).toBeCloseTo(0, 14)
    expect([space.flux("top", u), space.velocity.reader.at(u, [0, 0.3])[0]]).toEqual([0, 0])
  })

  it("is refused if it is real, however small beside the error of sampling", () => {
    const { space, random } = channel([1.001 * speed, 0], parabola)
    const message = new RegExp(
      `net inflow of (${Number((0.001 * speed).toPrecision(4))}|${Number((0.0009999 * speed).toPrecision(4))}) `,
    )
    expect(() => random(space.velocity, 0)).toThrow(
      expect.objectContaining({ _tag: "InputError", message: expect.stringMatching(message) }),
    )
  })

  it("is refused when it appears later", () => {
    const { space, random } = channel(({ t }) => [speed * (1 + t), 0], parabola)
    random(space.velocity, 0)
    expect(() => random(space.velocity, 0.1)).toThrow(/net inflow of .* at t = 0.1/)
  })

  it("is not seen in the round-off of a formula that vanishes on the sides", () => {
    const data = Boundary.velocity(({ x, y }) => [speed * Math.sin(Math.PI * x) * Math.sin(Math.PI * y), 0])
    const { space, random } = build({ domain: Domain.box({ size: [1, 1], cells: [4, 4] }), otherwise: data })
    expect(space.flux("right", random(space.velocity, 0)) / speed).toBeCloseTo(0, 15)
  })
})

describe.each(["vo ws", "pp vv", "vv vo vv", "so pv ww"])("reading a field with sides %s", (code) => {
  const dimension = code.split(" ").length
  const smooth = ({ x, y, z }: Place): number[] =>
    [Math.sin(x + 2 * y + z), Math.exp(x - y), Math.cos(x * y + z)].slice(0, dimension)

  function errors(n: number): number[] {
    const options = box([n, n + 1, n].slice(0, dimension), code)
    const { space, zeros } = build(options)
    const { size, origin, cells } = options.domain
    // The same places within their cells on every grid, as the error depends on that place.
    const places = (count: number): number[] => [0, 0.3, Math.floor(count / 2) + 0.25, count - 0.3, count]
    const [xs, ys, zs] = [0, 1, 2].map((axis) => places(cells[axis] ?? 1).map((place) => place / (cells[axis] ?? 1)))
    const points = xs.flatMap((x) => ys.flatMap((y) => zs.map((z) => [x, y, z])))
    return [space.velocity, space.pressure].map((layout) => {
      const field = zeros(layout.size)
      layout.interpolate(makeSampler("data", smooth, dimension), 0, field)
      const gaps = points.flatMap((fraction) => {
        const point = size.map((length, axis) => origin[axis] + length * fraction[axis])
        const exact = smooth({ x: point[0], y: point[1], z: point[2] ?? 0, t: 0 })
        return layout.reader.at(field, point).map((value, c) => Math.abs(value - exact[c]))
      })
      return Math.max(...gaps)
    })
  }

  it("is second order up to the corners", () => {
    const [coarse, middle, fine] = [8, 16, 32].map(errors)
    for (const k of [0, 1]) expect(Math.min(coarse[k] / middle[k], middle[k] / fine[k])).toBeGreaterThan(2 ** 1.75)
  })

  it("samples the cell centres, and visits the whole volume", () => {
    const { space, zeros } = build(box([3, 2, 2].slice(0, dimension), code))
    const u = zeros(space.velocity.size)
    space.velocity.interpolate(
      makeSampler("data", ({ x, y, z }) => [x, y, z].slice(0, dimension), dimension),
      0,
      u,
    )
    const second = [-0.4 + 1.3 / 2, 0.2 + 0.7 / 4, 1 + 2.1 / 4].slice(0, dimension)
    expect([...space.velocity.reader.sample(u).subarray(dimension, 2 * dimension)]).toEqual(
      second.map((it) => expect.closeTo(it, 14)),
    )
    let volume = 0
    space.velocity.reader.visit(u, (x, y, z, component, value, weight) => {
      expect(value).toBe([x, y, z][component])
      volume += weight
    })
    expect(volume).toBeCloseTo(dimension * space.volume, 13)
  })
})
