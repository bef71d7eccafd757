import type { StageContext, Vector } from "@leray/core"

/**
 * The speed that round-off in a pressure causes in one step. A fluid at rest under gravity moves that fast, so a loop
 * that has come this close cannot come closer, whatever its relative change is.
 */
export function roundOffSpeed({ clock, space, vectors }: StageContext, pressure: Vector): number {
  return (64 * Number.EPSILON * vectors.maxAbs(pressure) * clock.size) / space.scales.spacing
}
