// The amplitude of a small capillary wave between two fluids of one kinematic viscosity (Prosperetti 1981, Phys.
// Fluids 24, 1217–1223), for a wavelength of 1, σ = 1, ν = 0.01 and an upper density of 1.

type Complex = readonly [number, number]

const plus = (a: Complex, b: Complex, scale = 1): Complex => [a[0] + scale * b[0], a[1] + scale * b[1]]
const times = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c]
const over = (a: Complex, [c, d]: Complex): Complex => times(a, [c / (c * c + d * d), -d / (c * c + d * d)])
const exp = ([a, b]: Complex): Complex => [Math.exp(a) * Math.cos(b), Math.exp(a) * Math.sin(b)]

/** exp(ζ² − shift) erfc ζ, by Simpson's rule. */
function scaledErfc(zeta: Complex, shift: number): Complex {
  if (zeta[0] < 0) {
    return plus(times([2, 0], exp(plus(times(zeta, zeta), [-shift, 0]))), scaledErfc([-zeta[0], -zeta[1]], shift), -1)
  }
  const intervals = 4000
  let sum: Complex = [0, 0]
  for (let k = 0; k <= intervals; k++) {
    const s = (7 * k) / intervals
    const weight = k % intervals === 0 ? 1 : 2 + 2 * (k % 2)
    sum = plus(sum, exp(plus([-s * s - shift, 0], zeta, -2 * s)), weight)
  }
  return times(sum, [14 / (3 * intervals * Math.sqrt(Math.PI)), 0])
}

/** Gives a(t)/a(0) at a ratio of densities. */
export function prosperetti(ratio: number): (time: number) => number {
  const k = 2 * Math.PI
  const decay = 0.01 * k * k
  const square = k ** 3 / (1 + ratio)
  const beta = ratio / (1 + ratio) ** 2
  const last = (1 - 4 * beta) * decay ** 2
  const quartic = [
    1,
    -4 * beta * decay ** 0.5,
    2 * (1 - 6 * beta) * decay,
    4 * (1 - 3 * beta) * decay ** 1.5,
    last + square,
  ]
  const valueAt = (z: Complex) => quartic.reduce<Complex>((sum, it) => plus(times(sum, z), [it, 0]), [0, 0])
  const roots = [0, 1, 2, 3].map((n) => exp([0.1 * n, 0.4 + 1.5 * n]))
  const gaps = (i: number) => roots.reduce((all, z, j) => (j === i ? all : times(all, plus(z, roots[i], -1))), [1, 0])
  // The method of Durand and Kerner. There are three gaps, so their product has the other sign.
  for (let pass = 0; pass < 800; pass++)
    roots[pass % 4] = plus(roots[pass % 4], over(valueAt(roots[pass % 4]), gaps(pass % 4)))

  return (time) =>
    roots.reduce(
      (sum, z, i) => {
        const weight = over(times(z, [square, 0]), times(gaps(i), plus(times(z, z), [-decay, 0])))
        return sum + times(weight, scaledErfc(times(z, [Math.sqrt(time), 0]), decay * time))[0]
      },
      ((4 * last) / (8 * last + square)) * scaledErfc([Math.sqrt(decay * time), 0], decay * time)[0],
    )
}
