import { Boundary, Domain, Flow, type Rules, type SpacePlugin } from "@leray/core"
import { expect, expectTypeOf, test } from "vitest"
import { Fem } from "../src/index.ts"

test("each space has its name and order, and only p1-cr, scalars and pairs of equal order lack a stable pressure", () => {
  const found = Object.values(Fem).map((make) => {
    const { name, traits, provides } = make()
    return `${name} ${traits.order} ${provides!.includes("stable-pressure")}`
  })
  expect(found).toEqual([
    "p2p1 3 true",
    "p1p1 2 false",
    "p2p2 3 false",
    "p1isop2 2 true",
    "q2q1 3 true",
    "q1q1 2 false",
    "q2q2 3 false",
    "q1p0 2 true",
    "q2p1 3 true",
    "crouzeix-raviart 2 true",
    "rannacher-turek 2 true",
    "p1-cr 2 false",
    "p1 2 false",
    "p2 3 false",
    "q1 2 false",
    "q2 3 false",
  ])
})

test("the capabilities are in the types", () => {
  type Providing<P extends string> = SpacePlugin<Rules<"sparse" | "weak-forms" | P, never, never, never>>
  type Continuous = "continuous-velocity" | "axisymmetric" | "continuous-pressure"
  expectTypeOf(Fem.p2p1()).toEqualTypeOf<Providing<Continuous | "stable-pressure">>()
  expectTypeOf(Fem.p1p1()).toEqualTypeOf<Providing<Continuous | "lumping">>()
  type Broken = "non-conforming" | "stable-pressure" | "lumping" | "biased-lumping"
  expectTypeOf(Fem.crouzeixRaviart()).toEqualTypeOf<Providing<Broken | "exact-projection">>()
  expectTypeOf(Fem.crouzeixRaviart({ mass: "consistent" })).toEqualTypeOf<Providing<Broken>>()
  expect(Fem.rannacherTurek().provides).not.toContain("biased-lumping")
  expect(Fem.q2p1().provides).not.toContain("exact-projection")
  expect(Fem.q2p1({ mass: "lumped" }).provides).toContain("exact-projection")
  expect(Fem.q2q1({ mass: "lumped" }).provides).not.toContain("exact-projection")
})

test("tetrahedra refuse the cross cut", () => {
  const domain = Domain.box({ size: [1, 1, 1], cells: [2, 2, 2], cut: "cross" })
  const flow = Flow.make({ domain, viscosity: 1, otherwise: Boundary.wall() })
  expect(Fem.p2p1().refuses!(flow)).toMatch(/rectangles only/)
  expect(Fem.q2q1().refuses!(flow)).toBeUndefined()
})
