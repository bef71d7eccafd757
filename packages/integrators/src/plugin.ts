import { Plugin, type Description, type Rules, type TimeBody, type TimePlugin } from "@leray/core"

/** A time formula that needs nothing of the other parts. */
export type Integrator = TimePlugin<Rules<never, never, never, never>>

/** Makes a built-in time formula. */
export function integrator(
  definition: Pick<Description, "id" | "options" | "summary" | "equations" | "source"> & TimeBody,
): Integrator {
  return Plugin.integrator({ ...definition, package: "@leray/integrators" })
}
