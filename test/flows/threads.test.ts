import { withResources } from "@leray/pipeline"
import { Effect } from "effect"
import { expect, it } from "vitest"
import { Boundary, Domain, Flow, Mac, Monitor, Schemes, Simulation } from "leray"

const { sin, cos, PI } = Math
const initial = ({ x, y, z = 0 }) => [sin(2 * PI * y) * cos(2 * PI * z), sin(2 * PI * (x + z)), cos(2 * PI * (x - y))]
const box = (cells, periodic?) => Domain.box({ size: cells.map(() => 1), cells, periodic })

const flows = {
  "a periodic box": { domain: box([12, 11, 10], ["x", "y", "z"]), initial },
  "a cavity": { domain: box([9, 14, 13]), boundaries: { top: Boundary.velocity([1, 0, 0.3]) } },
  "a plane channel": {
    domain: box([30, 17]),
    boundaries: { left: Boundary.velocity([1, 0]), right: Boundary.outflow() },
  },
}

it.each(Object.keys(flows).flatMap((name) => ["macRk3", "kimMoin"].map((id) => [name, id])))(
  "%s under %s has the same bits on 1, 2 and 5 threads",
  async (name, id) => {
    const flow = Flow.make({ viscosity: 0.02, otherwise: Boundary.wall(), ...flows[name] })
    const simulation = Simulation.make({
      flow,
      scheme: Schemes[id](Mac.grid()),
      dt: 0.004,
      until: 0.02,
      monitors: { energy: Monitor.energy() },
    })
    const outcomes = []
    for (const threads of [1, 2, 5]) {
      const running = Simulation.run(simulation, { threads }).pipe(withResources({ splitAll: true }))
      const { summary, fields } = await Effect.runPromise(running)
      outcomes.push([summary.steps, summary.monitors, fields.velocity.values, fields.pressure.values])
    }
    expect(outcomes[0][1].energy).toBeGreaterThan(0)
    expect(outcomes.slice(1)).toEqual([outcomes[0], outcomes[0]])
  },
)
