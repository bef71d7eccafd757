// Runs the text of a config.

import { Input, InputError, tagOf } from "@leray/core"
import * as Core from "leray/core"
import * as Leray from "leray"
import { transform } from "sucrase"

const modules: Readonly<Record<string, unknown>> = { leray: Leray, "leray/core": Core }

function require(name: string): unknown {
  if (Object.hasOwn(modules, name)) return modules[name]
  const hint = Input.suggest(name, Object.keys(modules))
  throw new InputError({ message: `The playground can import "leray" and "leray/core", and not "${name}".${hint}` })
}

/** The simulation that a config exports. The compiler keeps each statement on its line. */
export function simulationOf(source: string): Leray.Simulation {
  const { code } = transform(source, { transforms: ["typescript", "imports"], disableESTransforms: true })
  const exported: { default?: unknown } = {}
  // oxlint-disable-next-line no-eval -- Running the user's config is what this worker is for.
  globalThis.eval(`(require, exports) => {${code}\n}\n//# sourceURL=config.ts`)(require, exported)
  if (tagOf(exported.default) === "leray/Simulation") return exported.default as Leray.Simulation
  throw new InputError({ message: 'The config must "export default" a simulation from Simulation.make({ … }).' })
}

/** What has gone wrong, and on which line of the config if that is known. */
export function explain(thrown: unknown): { message: string; line?: number | undefined } {
  const { message = String(thrown), stack = "", loc } = Object(thrown) as Partial<Error> & { loc?: { line: number } }
  const line = loc?.line ?? Number(/config\.ts:(\d+)/.exec(stack)?.[1])
  const plain = String(message).replace(/\b_(leray|core)\./g, "")
  return { message: loc ? `Syntax error: ${plain.replace(/ \(\d+:\d+\)$/, "")}` : plain, line: line || undefined }
}
