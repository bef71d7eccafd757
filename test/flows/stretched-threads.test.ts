import { withResources } from "@leray/pipeline"
import { Effect } from "effect"
import { Boundary, Domain, Flow, Mac, plan, Schemes, Stretch } from "leray"
import { expect, it } from "vitest"

it("threads change no bit on a stretched grid", async () => {
  const stretch = { x: Stretch.sinh(1), y: Stretch.tanh(1.5) }
  const flow = Flow.make({
    domain: Domain.box({ size: [1, 1, 1], cells: [19, 21, 6], periodic: ["x", "z"], stretch }),
    viscosity: 0.01,
    bulkVelocity: { x: 1 },
    initial: ({ x, y, z }) => [Math.sin(7 * y + z), Math.cos(5 * x), x * z],
    otherwise: Boundary.wall(),
  })
  function after(scheme, threads: number) {
    const stepped = Effect.map(plan(flow, scheme(Mac.grid()), { expectedStep: 0.002 }), ({ step, space, velocity }) => {
      for (let k = 0; k < 3; k++) step(0.002)
      return space.velocity.reader.sample(velocity.past(1))
    })
    return Effect.runPromise(stepped.pipe(Effect.scoped, withResources({ threads, splitAll: true })))
  }
  for (const scheme of [Schemes.macRk3, Schemes.macRk3SemiImplicit]) {
    expect(await after(scheme, 3)).toEqual(await after(scheme, 1))
  }
})
