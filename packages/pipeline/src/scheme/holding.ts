// What obstacles and a constant flow rate ask of a scheme. A scheme never ignores either.

import type { Flow } from "@leray/core"

const remedy = "Take a scheme with Stage.predictVelocity(), such as mac-rk3 or van-kan"

/** Why a scheme with these capabilities cannot hold a flow's obstacles or its bulk velocity; or nothing if it can. */
export function holdingObjection(flow: Flow, space: string, capabilities: ReadonlySet<string>): string | undefined {
  if (flow.obstacles && !capabilities.has("immersed-boundary")) {
    return `${space} has no immersed boundary for the flow's obstacles. Use Mac.grid(), or a mesh with holes.`
  }
  if (flow.obstacles && !capabilities.has("obstacles")) {
    return `The flow has obstacles, and no stage of this scheme holds the velocity at them. ${remedy}.`
  }
  if (flow.bulkVelocity && !capabilities.has("flow-rate")) {
    return `The flow has a bulkVelocity, and no stage of this scheme holds one. ${remedy}, or give a force.`
  }
  return undefined
}
