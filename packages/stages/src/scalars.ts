import { patchProblem, Plugin } from "@leray/core"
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

/** Replaces each scalar's initial field by its interpolant on the patches, so that it starts with no fine scales. */
export function coarsenInitialScalars() {
  const id = "Stage.coarsenInitialScalars"
  return Plugin.stage({
    id,
    package: packageName,
    summary: "Interpolates the initial scalars on the patches.",
    equations: ["T⁰ ← I T⁰"],
    source: "Guermond, Marra and Quartapelle 2006, (3.3)",
    provides: ["coarse-start"],
    requires: { "continuous-velocity": `${id}() needs continuous finite elements, such as Fem.p2(). Leave it out.` },
    refuses({ domain }) {
      const problem = patchProblem(domain)
      return problem && `${id}() works on patches of cells. ${problem}`
    },
    build({ clock, scalars, space }) {
      const patches = scalars.map(({ field }) => space.toolkit.weakForms!.onPatches(field.layout))
      return () =>
        scalars.forEach(({ field }, k) => {
          patches[k].coarsen(field.past(1))
          field.layout.constrain(field.past(1), clock.time)
        })
    },
  })
}
