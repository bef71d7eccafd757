import { boxMesh } from "@leray/mesh"
import { Domain, Fem, Scheme, Stage, Time } from "leray"
import { expect, test } from "vitest"
import { converge, expectOrder, square, vortex } from "./support.ts"

test("a steady scheme on a mesh shows the orders of its elements, with or without the exact solution", async () => {
  const scheme = Scheme.on(Fem.p2p1()).pipe(Scheme.time(Time.steady()), Scheme.step(Stage.solveCoupled()))
  const lines = [0, 1, 2, 3, 4, 5, 6].map((i) => i / 6)
  const mesh = boxMesh({ lines: [lines, lines], cut: "alternating", sides: square(1).sides })
  const flow = vortex(Domain.mesh(mesh), "1", { viscosity: 1, equations: "stokes" })
  const until = { steady: 1e-9 }
  const result = await converge({ flow, scheme, until }, { in: "space" })
  expect(result.levels.map(({ cells }) => cells[0])).toEqual([72, 288, 1152, 4608])
  expect(result.levels[0].dt).toBeUndefined()
  expectOrder(result.velocity, "exact", 3)
  expectOrder(
    (await converge({ flow: { ...flow, exact: undefined }, scheme, until }, { in: "space" })).velocity,
    "self",
    3,
  )
})
