// What the parts of a scheme have to say against the speeds of a run.

import { compose, pluginsOf } from "../scheme/parts.ts"
import type { Simulation } from "../simulation.ts"

/** Each part warns once: before the run, of the speed to expect, or else after it, of the speed that was reached. */
export interface SpeedWarnings {
  before(speed: () => number): string[]
  after(speed: number): string[]
}

/** Prepares the warnings of a simulation that has its scheme. */
export function watchSpeed({ flow, scheme }: Simulation): SpeedWarnings {
  const { space, parts } = compose(scheme!.space, scheme!.parts)
  const plugins = [space, ...parts.flatMap(pluginsOf)]
  const capabilities = new Set(plugins.flatMap((plugin) => plugin.provides ?? []))
  let silent = plugins.flatMap((plugin) => plugin.warnsAtSpeed ?? [])
  return {
    before(speed) {
      const warnings = silent.map((warn) => warn(flow, speed(), capabilities))
      silent = silent.filter((_, k) => warnings[k] === undefined)
      return warnings.flatMap((warning) => warning ?? [])
    },
    after: (speed) => silent.flatMap((warn) => warn(flow, speed, capabilities) ?? []),
  }
}
