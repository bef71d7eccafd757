import { Fem, Schemes, Simulation } from "leray"

/** A cylinder's flow on triangles, whose start is the vortex shedding that 60 steps of ½ have developed. */
export async function developed(simulation) {
  const scheme = Schemes.asgsTransient(Fem.p1p1(), { theta: 0.5, picard: { times: 2 } })
  const { fields } = await Simulation.runPromise({ ...simulation, scheme, dt: 0.5, until: 30 })
  return { ...simulation.flow, initial: ({ x, y }) => fields.velocity.at([x, y]) }
}
