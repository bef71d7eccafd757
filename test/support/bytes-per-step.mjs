// Prints the bytes that a step takes from the JavaScript heap and from the arena, on each of some grids.

import { Effect } from "effect"
import { Boundary, Domain, Flow, findScheme, findSpace, plan } from "leray"

const [id, space, grids] = process.argv.slice(2)
const steps = 10

function measure(built) {
  const march = () => {
    for (let step = 0; step < steps; step++) {
      built.step(1e-3)
      built.space.speeds(built.velocity.past(1))
    }
  }
  march()
  const arena = built.arena.bytes
  // The least of a few rounds leaves out what the compiler allocates now and then.
  const rounds = Array.from({ length: 4 }, () => {
    globalThis.gc()
    const before = process.memoryUsage()
    march()
    const after = process.memoryUsage()
    // Typed arrays from the set-up are freed in the background, so their count may fall.
    return (after.heapUsed - before.heapUsed + Math.max(0, after.arrayBuffers - before.arrayBuffers)) / steps
  })
  return { heap: Math.min(...rounds), arena: built.arena.bytes - arena }
}

const results = JSON.parse(grids).map((cells) => {
  const flow = Flow.make({
    domain: Domain.box({ size: cells.map(() => 1), cells }),
    viscosity: 1e-3,
    boundaries: { top: Boundary.velocity(cells.map((_, axis) => (axis === 0 ? 1 : 0))) },
    otherwise: Boundary.wall(),
  })
  const planned = plan(flow, findScheme(id).make(findSpace(space)), { expectedStep: 1e-3 })
  return Effect.runSync(Effect.scoped(Effect.map(planned, measure)))
})
console.log(JSON.stringify(results))
