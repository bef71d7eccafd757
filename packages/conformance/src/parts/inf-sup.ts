// The discrete inf-sup constant. β² is the least eigenvalue of (D K⁻¹ Dᵀ + νC) p = β² M p, after the constants.

import { atLeast, skipped, type Finding } from "../result.ts"
import { square, viscosity } from "./boxes.ts"
import { eigenvalues, halfSolve, matrixOf, matrixOfTerms } from "./dense.ts"
import { onEach, refusal, type Bench, type Host } from "./host.ts"

/** A stable pair keeps this share of its constant when the cells are halved. An unstable one keeps a half, or none. */
const kept = 0.75

function constant(bench: Bench): number {
  const { space, continuity } = bench
  const stiffness = matrixOf(bench, space.toolkit.diffusion(space.velocity))
  const half = halfSolve(stiffness, matrixOf(bench, space.divergence).transpose())
  const schur = half.transpose().mmul(half)
  for (const term of continuity) term.carry?.(bench.zeros(space.velocity), 0)
  if (continuity.length > 0) schur.add(matrixOfTerms(bench, continuity).mul(viscosity))
  const values = eigenvalues(schur, matrixOf(bench, space.pressure.mass))
  return values[1] > 1e-10 * values.at(-1)! ? Math.sqrt(values[1]) : 0
}

/** Measures β on two grids. A host that does not promise a stable pressure is shown to lack one, if it does. */
export async function infSup(host: Host, promised: boolean): Promise<Finding> {
  const cells = [4, 8].find((count) => refusal(host, square(count, false)) === undefined)
  if (!cells) return skipped(`It is measured between walls. ${refusal(host, square(8, false))}`)
  const [coarse, fine] = await onEach(host, [square(cells, false), square(2 * cells, false)], constant)
  const note =
    fine === 0
      ? "the pressure has spurious modes"
      : `β is ${coarse.toFixed(3)} on ${cells}² cells, and ${fine.toFixed(3)} on ${2 * cells}²`
  const finding = atLeast(fine, Math.max(0.05, kept * coarse), note)
  return promised || finding.status === "passed" ? finding : { ...finding, status: "lacks" }
}
