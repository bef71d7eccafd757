import { makeBuoyancy, type Layout, type StageContext, type Vector } from "@leray/core"

/** Gives the function that adds (buoyancy, ∇q) to the load of a pressure equation; or nothing, if there is no buoyancy. */
export function makeBuoyantLoad(
  context: StageContext,
  layout: Layout,
): ((time: number, load: Vector) => void) | undefined {
  const { toolkit, velocity } = context.space
  const buoyancy = makeBuoyancy(context)
  if (!buoyancy) return undefined
  const tested = toolkit.weakForms!.form(layout, velocity, [{ test: "gradient", trial: "value" }])
  return (time, load) => tested.add(buoyancy(time), 1, load)
}
