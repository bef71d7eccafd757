import { Boundary } from "@leray/core"
import { CholeskyDecomposition, EigenvalueDecomposition, Matrix, inverse } from "ml-matrix"
import { describe, expect, test } from "vitest"
import { pairs } from "../src/pairs.ts"
import { build, cases, denseOf, distort, fieldOf } from "./support.ts"

/** L⁻¹ A L⁻ᵀ for B = L Lᵀ, which has the eigenvalues of B⁻¹A. */
function relativeTo(a: Matrix | number[][], b: number[][]): Matrix {
  const symmetric = new Matrix(b).add(new Matrix(b).transpose()).div(2)
  const factor = inverse(new CholeskyDecomposition(symmetric).lowerTriangularMatrix)
  return factor.mmul(new Matrix(a)).mmul(factor.transpose())
}

function largestEigenvalue(symmetric: Matrix): number {
  return Math.max(...new EigenvalueDecomposition(symmetric, { assumeSymmetric: true }).realEigenvalues)
}

/** The other elements, with either mass. */
const others = (["p1isoP2", "q1p0", "q2p1", "crouzeixRaviart", "rannacherTurek"] as const).flatMap((id) =>
  (["consistent", "lumped"] as const).map((mass) => ({ ...pairs[id], mass, degree: pairs[id].order - 1 })),
)

describe.each(others)("$name with $mass mass", (pair) => {
  test("its scales bound diffusion and convection", () => {
    for (const cells of [
      [4, 4],
      [2, 2, 2],
    ]) {
      const periodic = (["x", "y", "z"] as const).slice(0, cells.length)
      const space = build(pair, { cells, periodic }, { otherwise: undefined })
      const { velocity, toolkit, scales } = space
      const mass = denseOf(space, velocity.mass)
      const top = largestEigenvalue(relativeTo(denseOf(space, toolkit.diffusion(velocity)), mass))
      expect(scales.diffusion).toBeGreaterThanOrEqual(top)
      for (const direction of [
        [1, 0, 0],
        [1, 1, 1],
        [1, -1, 0],
      ]) {
        const w = fieldOf(space, velocity, () => direction)
        const form = toolkit.convection(velocity, "skew", { backflow: false })
        form.carry(w)
        const waves = relativeTo(denseOf(space, form), mass)
        const fastest = Math.sqrt(largestEigenvalue(waves.transpose().mmul(waves))) / space.speeds(w).courant
        expect(fastest).toBeLessThanOrEqual(scales.convection * (1 + 1e-12))
      }
    }
  })
})

describe.each(cases)("$name in $dimension dimensions", (pair) => {
  const { dimension, degree } = pair
  const cells = dimension === 2 ? [8 / degree, 6 / degree] : [4 / degree, 4 / degree, 2 / degree]

  test.each([
    [1, ["right"]],
    [8, ["right"]],
    [1 / 8, ["right"]],
    [1, ["left", "right", "top", "back"]],
  ])("the Poisson operator bounds −D M⁻¹ G, at length %d with outflows %j", (length, sides) => {
    const boundaries = Object.fromEntries(sides.slice(0, dimension + 1).map((side) => [side, Boundary.outflow()]))
    const size = cells.map((_, axis) => (axis === 0 ? length : 1))
    const space = build(pair, { cells, size }, { boundaries, otherwise: Boundary.slip() })
    const [mass, gradient, divergence] = [space.velocity.mass, space.gradient, space.divergence].map(
      (form) => new Matrix(denseOf(space, form)),
    )
    const schur = divergence.mmul(inverse(mass)).mmul(gradient).neg()
    const ratio = largestEigenvalue(relativeTo(schur, denseOf(space, space.toolkit.diffusion(space.pressure))))
    expect(ratio).toBeLessThan(1.1)
    // The bound is sharp where some pressure lies away from the outflows, which these few cells allow only for one.
    if (sides.length === 1) expect(ratio).toBeGreaterThan(0.9)
  })

  test("the scale of diffusion is an upper bound, within a factor of 3 on a distorted mesh", () => {
    const space = build(pair, { cells }, { otherwise: Boundary.outflow() }, distort)
    const { velocity } = space
    const top = largestEigenvalue(
      relativeTo(denseOf(space, space.toolkit.diffusion(velocity)), denseOf(space, velocity.mass)),
    )
    expect(space.scales.diffusion / top).toBeGreaterThanOrEqual(1)
    expect(space.scales.diffusion / top).toBeLessThan(3)
  })

  test("the scale of convection bounds its waves", () => {
    const periodic = (["x", "y", "z"] as const).slice(0, dimension)
    const space = build(
      pair,
      { cells: periodic.map(() => (dimension === 2 ? 12 : 4) / degree), periodic },
      { otherwise: undefined },
    )
    const { velocity } = space
    for (const direction of [
      [1, 0, 0],
      [1, 1, 1],
      [1, -1, 0],
    ]) {
      const w = fieldOf(space, velocity, () => direction)
      const form = space.toolkit.convection(velocity, "skew", { backflow: false })
      form.carry(w)
      const skew = relativeTo(denseOf(space, form), denseOf(space, velocity.mass))
      const fastest = Math.sqrt(largestEigenvalue(skew.transpose().mmul(skew))) / space.speeds(w).courant
      expect(fastest).toBeLessThanOrEqual(space.scales.convection * (1 + 1e-12))
    }
  })
})
