import { conformScheme, isFailure, judgeOrder } from "leray/conformance"
import { Convection, Fem, Mac, Scheme, Schemes, Stage, Time } from "leray"
import { expect, test } from "vitest"

async function byCheck(scheme, options = {}) {
  const results = await conformScheme(scheme, { quick: true, ...options })
  return Object.fromEntries(results.map((result) => [result.check, result]))
}

test.each([Mac.grid(), Fem.p2p1()])("a steady scheme on $name gets every check but those in time", async (space) => {
  const scheme = Scheme.on(space).pipe(
    Scheme.time(Time.steady()),
    Scheme.operator(Convection.skew({ treatment: "linearized" })),
    Scheme.step(Stage.solveCoupled()),
    Scheme.claim({ spaceOrder: space.traits.order, pressureSpaceOrder: 1.5, solenoidal: true }),
  )
  const results = await byCheck(scheme, { strict: true })
  expect(Object.values(results).filter(isFailure)).toEqual([])
  const wanted = [
    "space-order",
    "pressure-space-order",
    "continuity",
    "at-rest",
    "exactness",
    "scaling",
    "repeatability",
  ]
  for (const name of wanted) expect(results[name].status, name).toBe("passed")
  expect(results["time-order"]).toMatchObject({ status: "skipped", note: expect.stringContaining("steady") })
})

test("a usual property that is neither claimed nor declared lacking fails only the strict suite", async () => {
  const unclaimed = Schemes.chorin(Mac.grid()).pipe(Scheme.operator(Convection.none()))
  const [lenient, strict] = [await byCheck(unclaimed), await byCheck(unclaimed, { strict: true })]
  expect(Object.values(lenient).filter(isFailure)).toEqual([])
  expect(Object.values(lenient).filter(({ status, note }) => status === "skipped" && !note)).toEqual([])
  expect([lenient["at-rest"].status, strict["at-rest"].status]).toEqual(["skipped", "failed"])
  expect(lenient["at-rest"].measured).toBeGreaterThan(1e-3)
  expect(lenient.convergence.status).toBe("passed")
})

test("a composition that is refused fails with the reason", async () => {
  const { composition } = await byCheck(Scheme.on(Mac.grid()).pipe(Scheme.time(Time.euler())))
  expect(composition).toMatchObject({ status: "failed", note: expect.stringContaining("has no stages") })
})

test("bad arguments are refused", async () => {
  await expect(conformScheme(Schemes.chorin)).rejects.toMatchObject({ _tag: "InputError" })
  await expect(conformScheme(Schemes.chorin(Mac.grid()), { quik: true })).rejects.toThrow(/Did you mean "quick"/)
})

test.each([
  [[1, 1 / 4, 1 / 16], "passed"],
  [[1, 1 / 2, 1 / 4], "failed"],
  [[1, 1 / 16, 1 / 64], "inconclusive"],
  [[1, NaN, 1 / 16], "failed"],
])("errors of %j against order 2 are %s", (errors, status) => {
  const levels = errors.map((error, level) => ({ size: 2 ** -level, error }))
  expect(judgeOrder(levels, 2).status).toBe(status)
})
