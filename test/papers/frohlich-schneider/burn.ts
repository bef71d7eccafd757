import { Effect } from "effect"
import { Schemes, Simulation, Wavelet } from "leray"
import flame, { step } from "../../../pipelines/flame-1d.ts"

/** Runs the plane flame, and counts the calls of its reaction in each step. */
export async function burn(options?) {
  const { excess } = flame.flow.scalars
  const calls = new Map<number, number>()
  const scheme = options ? Schemes.adaptiveVagueletteBdf2(Wavelet.periodic(options)) : flame.scheme
  let count = 0
  const reaction = (value, place) => (count++, excess.reaction(value, place))
  const counter = { ...flame.monitors.ahead, read: () => (calls.set(calls.size, count), (count = 0)) }
  const frames = []
  const observer = { frame: (fields) => Effect.sync(() => void frames.push(fields)), samples: () => Effect.void }
  const flow = { ...flame.flow, scalars: { excess: { ...excess, reaction } } }
  const simulation = { ...flame, flow, scheme, monitors: { ...flame.monitors, counter } }
  const { summary, fields } = await Effect.runPromise(Simulation.run(simulation, observer))

  /** Where T = ½, by bisection. */
  function front({ scalars }): number {
    let [low, high] = [-14, 0]
    for (let k = 0; k < 40; k++) {
      const middle = (low + high) / 2
      if (scalars.excess.at([middle]) + step(middle) < 0.5) low = middle
      else high = middle
    }
    return low
  }
  const speed = (front(frames[5]) - front(frames[7])) / 2
  return { speed, values: fields.scalars.excess.values, counts: summary.monitors.coefficients, calls }
}
