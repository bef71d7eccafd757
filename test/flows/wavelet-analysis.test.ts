import { Boundary, Domain, Flow, Schemes, Wavelet } from "leray"
import { describe, expect, it } from "vitest"
import { distance, ordersOf, run } from "../support/runs.ts"

const { sin, cos, exp, PI } = Math
const rectangle = (n, periodic) => Domain.box({ size: [2, 1], origin: [-2, 1], cells: [2 * n, n], periodic })
const points = Array.from({ length: 200 }, (_, k) => [-2 + 2 * ((k * Math.SQRT2) % 1), 1 + ((k * PI) % 1)])
const off = (field, formula) =>
  distance(
    points.flatMap(field.at),
    points.flatMap(([x, y]) => formula({ x, y })),
  )

const psi = ({ x, y }) => sin(PI * x) * sin(2 * PI * y)
const curl = ({ x, y }) => [2 * PI * sin(PI * x) * cos(2 * PI * y), -PI * cos(PI * x) * sin(2 * PI * y)]
const phi = ({ x, y }) => cos(PI * x + 1) * sin(2 * PI * y + 1)
const gradient = ({ x, y }) => [
  -PI * sin(PI * x + 1) * sin(2 * PI * y + 1),
  2 * PI * cos(PI * x + 1) * cos(2 * PI * y + 1),
]

const cavity = (n, scheme) => {
  const domain = Domain.box({ size: [1, 1], cells: [n, n] })
  const flow = Flow.make({
    domain,
    viscosity: 0.01,
    boundaries: { top: Boundary.velocity([1, 0]) },
    otherwise: Boundary.wall(),
  })
  return run({ flow, scheme, until: 1 }).then(({ fields }) => fields)
}

/** The divergence at points inside cells, by differences that are exact there. */
function largestDivergence({ velocity, geometry }) {
  const [xs, ys] = geometry.coordinates
  const divergences = Array.from({ length: 100 }, (_, k) => {
    const [x, y] = [xs, ys].map(
      (line, axis) => line[(k * (7 + 4 * axis)) % (line.length - 1)] + 0.37 * (line[1] - line[0]),
    )
    const [u, v] = [(s) => velocity.at([x + s, y])[0], (s) => velocity.at([x, y + s])[1]]
    return Math.abs(u(1e-3) - u(-1e-3) + v(1e-3) - v(-1e-3)) / 2e-3
  })
  return Math.max(...divergences)
}

describe("Wavelet.decompose", () => {
  it.each([2, 3].flatMap((degree) => [[], ["x"], ["x", "y"]].map((periodic) => [degree, periodic])))(
    "finds the three parts to order %i, with %j periodic",
    (degree, periodic) => {
      const mean = [periodic.includes("x") ? 0.5 : 0, periodic.includes("y") ? -2 : 0]
      const velocity = (place) => mean.map((value, c) => value + curl(place)[c] + gradient(place)[c])
      const [coarse, fine] = [16, 32].map((n) =>
        Wavelet.decompose({ domain: rectangle(n, periodic), velocity }, { degree }),
      )
      for (const [name, formula] of Object.entries({
        solenoidal: curl,
        gradient,
        streamFunction: psi,
        potential: phi,
      })) {
        expect(ordersOf([coarse, fine].map((parts) => off(parts[name], formula)))[0], name).toBeGreaterThan(
          degree - 0.2,
        )
      }
      expect(distance(fine.mean, mean)).toBeLessThan(1e-10)
      const energies = [(5 * PI * PI) / 8, (5 * PI * PI) / 8, (mean[0] ** 2 + mean[1] ** 2) / 2]
      expect(distance(Object.values(fine.energy), energies)).toBeLessThan(1e-4)
    },
  )

  it("takes the fields of a staggered grid of any size, and finds them nearly solenoidal", async () => {
    const fields = await cavity(24)
    const { energy, geometry, solenoidal } = Wavelet.decompose(fields)
    expect(geometry.coordinates.map((line) => line.length)).toEqual([33, 33])
    expect(energy.gradient).toBeLessThan(0.01 * energy.solenoidal)
    expect(distance(solenoidal.at([0.5, 0.6]), fields.velocity.at([0.5, 0.6]))).toBeLessThan(0.003)
  })
})

describe("Wavelet.compress", () => {
  // A small vortex in a stream that crosses the sides.
  function velocity({ x, y }) {
    const bump = exp(-60 * ((x + 0.7) ** 2 + (y - 1.4) ** 2))
    return [1 - 20 * (y - 1.4) * bump, 0.3 + 20 * (x + 0.7) * bump]
  }

  it.each([[[]], [["x"]], [["x", "y"]]])(
    "trades wavelets for error, and stays solenoidal, with %j periodic",
    (periodic) => {
      const source = { domain: rectangle(32, periodic), velocity }
      const results = [0, 1e-4, 1e-3, 1e-2].map((threshold) => Wavelet.compress(source, { threshold }))
      expect(results[0].error).toBe(results[0].fitError)
      expect(results[2].kept).toBeLessThan(0.125 * results[2].total)
      results.slice(1).forEach((result, k) => {
        expect(result.kept).toBeLessThan(results[k].kept)
        expect(result.error).toBeGreaterThan(results[k].error)
        expect(result.largestDropped).toBeLessThanOrEqual(10 ** (k - 4))
        expect(result.map.values.filter((value) => value > 0).length).toBe(result.kept)
        expect(largestDivergence(result)).toBeLessThan(1e-11)
      })
      const lattice = Array.from({ length: 20000 }, (_, k) => [
        -2 + ((k % 200) + 0.5) / 100,
        1 + (Math.floor(k / 200) + 0.5) / 100,
      ])
      const exact = lattice.flatMap(([x, y]) => velocity({ x, y }))
      const error =
        distance(lattice.flatMap(results[3].velocity.at), exact) /
        distance(
          exact,
          exact.map(() => 0),
        )
      expect(Math.abs(results[3].error / error - 1)).toBeLessThan(0.01)
      expect(Wavelet.compress(source, { keep: results[2].kept }).error).toBe(results[2].error)
    },
  )

  it("keeps the walls of a wavelet run, whose own map shows the same coefficients", async () => {
    const fields = await cavity(32, Schemes.waveletProjectionIncremental(Wavelet.divergenceFree()))
    const result = Wavelet.compress(fields, { sides: "kept" })
    expect(result.fitError).toBeLessThan(1e-10)
    expect(result.total).toBe(900)
    expect(
      distance(
        [
          [0.5, 1],
          [0.3, 0],
          [0, 0.7],
        ].flatMap(result.velocity.at),
        [1, 0, 0, 0, 0, 0],
      ),
    ).toBeLessThan(1e-12)
    const [map] = fields.velocity.diagrams()
    expect(map.caption).toBe(`${result.kept} of 900 wavelet coefficients are significant`)
    expect(distance(map.values, result.map.values)).toBeLessThan(1e-10)
  })

  it("gives no error for a fluid at rest", () =>
    expect(Wavelet.compress({ domain: rectangle(4), velocity: [0, 0] })).toMatchObject({ kept: 0, error: 0 }))
})

it.each([
  [() => Wavelet.decompose(curl), "it must be the fields of a run, or { domain, velocity }"],
  [() => Wavelet.decompose({ domain: rectangle(4) }), "velocity is missing"],
  [() => Wavelet.decompose({ domain: rectangle(4), velocity: () => [NaN, 0] }), "2 finite numbers"],
  [
    () => Wavelet.decompose({ domain: rectangle(4), velocity: curl }).potential.at([5, 5]),
    "a point [x, y] of the domain",
  ],
  [() => Wavelet.compress({ domain: Domain.box({ size: [1, 1, 1], cells: [4, 4, 4] }), velocity: curl }), "rectangle"],
  [() => Wavelet.compress({ domain: rectangle(4), velocity: curl }, { keep: 3, threshold: 0.1 }), "Give one of them"],
  [
    () => Wavelet.compress({ domain: rectangle(4), velocity: ({ x }) => [x, 0] }, { sides: "kept" }),
    "net outflow of 2",
  ],
  [() => Wavelet.divergenceFree({ degree: 1 }), "one of 2, 3"],
])("bad input is refused (%#)", (call, words) => expect(call).toThrow(words))
