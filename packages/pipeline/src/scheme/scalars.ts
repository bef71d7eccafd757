// What a flow with scalars asks of a scheme. A scheme that does not say that it carries them never ignores them.

import type { Flow } from "@leray/core"

/** Why a scheme with these capabilities cannot carry the scalars of a flow; or nothing if it can. */
export function scalarObjection(flow: Flow, capabilities: ReadonlySet<string>): string | undefined {
  const names = Object.keys(flow.scalars)
  const isAlone = flow.equations === "transport"
  const isIdle = !isAlone && capabilities.has("scalar-step") && !capabilities.has("pressure")
  if (isIdle) return 'The scheme advances only scalars. Set equations: "transport", or take a scheme for a fluid.'
  if (names.length === 0) return undefined
  const has = `The flow has the ${names.length > 1 ? "scalars" : "scalar"} ${names.join(", ")}`
  const remedy = isAlone
    ? "Use the scheme transport-bdf2 on a box, or transport-supg on any domain."
    : "Use a scheme such as mac-rk3, or pressure-correction-rotational on p2p1."
  if (!capabilities.has("scalars")) return `${has}, and this space holds none. ${remedy}`
  if (isAlone && capabilities.has("pressure")) return `${has} and no fluid, which this scheme solves for. ${remedy}`
  // With their terms at hand, the planner advances the scalars at the end of a fluid's step.
  if (capabilities.has("scalar-advance") || (!isAlone && capabilities.has("scalar-terms"))) return undefined
  return `${has}, and no stage of the step advances scalars. ${remedy}`
}
