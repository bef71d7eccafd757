import { Plugin } from "@leray/core"
import { packageName } from "./shared/operators.ts"

/**
 * Advances every scalar by the time formula. A step without this stage does so at its end, with the new velocity; name
 * it to put it elsewhere, such as inside a loop, or to make a step of scalars alone.
 */
export function advanceScalars() {
  return Plugin.stage({
    id: "Stage.advanceScalars",
    package: packageName,
    summary: "Advances every scalar.",
    equations: ["∂T/∂t + w·∇T − κΔT = source + reaction(T),  with the boundary data of tⁿ⁺¹"],
    provides: ["scalar-advance", "scalar-step"],
    excludes: {
      "adaptive-basis": "Stage.advanceScalars() cannot follow an adaptive basis. Use Stage.collocateScalars().",
    },
    build({ scalars }) {
      const equations = scalars.map(({ balance, field }) => balance.on(field))
      return () => equations.forEach((equation) => equation.advance())
    },
  })
}
