import { isOpen, type Problem } from "@leray/core"
import { velocityConstraints } from "./boundary/constraints.ts"
import type { ElementPair } from "./elements/element.ts"
import type { LayoutParts } from "./layout.ts"
import type { FieldShape } from "./nodes.ts"

/** The parts of the layout of velocities that slip along every closed side. */
export function slidingParts(shape: FieldShape, problem: Problem, { mass }: ElementPair): LayoutParts {
  const sides = Object.entries(problem.conditions).map(([side, it]) => [side, isOpen(it) ? it : { kind: "slip" }])
  const constraints = velocityConstraints(shape, { ...problem, conditions: Object.fromEntries(sides) })
  return { name: "sliding velocity", shape, constraints, floating: false, mass }
}
