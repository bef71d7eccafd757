// What a flow with scalars asks of a scheme. A scheme that does not say that it carries them never ignores them.

import type { Flow } from "@leray/core"

const remedy = 'Scalars run with equations: "transport" on a periodic box, by the scheme adaptive-vaguelette-bdf2.'

/** Why a scheme with these capabilities cannot carry the scalars of a flow; or nothing if it can. */
export function scalarObjection(flow: Flow, capabilities: ReadonlySet<string>): string | undefined {
  const names = Object.keys(flow.scalars)
  if (names.length === 0) return undefined
  const has = `The flow has the ${names.length > 1 ? "scalars" : "scalar"} ${names.join(", ")}`
  if (!capabilities.has("scalars")) return `${has}, and this space holds none. ${remedy}`
  if (!capabilities.has("scalar-advance")) return `${has}, and no stage of the step advances scalars. ${remedy}`
  const buoyant = names.find((name) => flow.scalars[name].buoyancy)
  if (buoyant === undefined || capabilities.has("buoyancy")) return undefined
  return `The scalar ${buoyant} has a buoyancy, and no part of the scheme applies that force. Leave buoyancy out.`
}
