// What the τ₁ of Codina 2008 does to ASGS on Q2, where it leaves the viscous term without coercivity.

import { Boundary, Domain, Fem, Flow, Scheme, Schemes, Stabilizer } from "leray"
import { expect, test } from "vitest"
import { run } from "../../support/runs.ts"

const flow = Flow.make({
  domain: Domain.box({ size: [1, 1], cells: [24, 24] }),
  viscosity: 1e-3,
  boundaries: { top: Boundary.velocity([1, 0]) },
  otherwise: Boundary.wall(),
})

test("at Re 1000, Picard's iteration stalls with the paper's τ₁ and converges with the default", async () => {
  const scheme = Schemes.asgs(Fem.q2q2())
  const until = { steady: 1e-6 }
  await expect(run({ flow, scheme, until })).rejects.toThrow(/stalled/)
  const { summary, fields } = await run({ flow, scheme: scheme.pipe(Scheme.stabilizer(Stabilizer.asgs())), until })
  expect(summary.status).toBe("steady")
  // Botella and Peyret 1998
  expect(Math.abs(fields.velocity.at([0.5, 0.1717])[0] + 0.3886)).toBeLessThan(0.01)
})
