// Finds the flows that a scheme accepts.

import type { Flow } from "@leray/core"
import { swingingFlow, type Swing } from "../flows/solutions.ts"
import type { Setting, Sides } from "../flows/waves.ts"
import type { Trial } from "./trial.ts"

/** The first kind of flow that the scheme accepts, out of these sides and equations. */
export function settingFor(
  trial: Trial,
  allSides: readonly Sides[],
  allEquations: readonly Setting["equations"][] = ["navier-stokes", "stokes"],
): Setting | undefined {
  return allSides
    .flatMap((sides) => allEquations.map((equations) => ({ sides, equations })))
    .find((setting) => trial.accepts(swingingFlow({ ...setting, cells: trial.cells, frequency: trial.steady ? 0 : 4 })))
}

/** The hardest kind of flow that the scheme accepts, if it accepts any. Walls come first: they show splitting errors. */
export function hardestSetting(trial: Trial): Setting | undefined {
  return trial.once("setting", () => settingFor(trial, ["moving", "fixed", "periodic"]))
}

/** The flow of the hardest setting, on the coarsest grid unless `changes` says otherwise. */
export function hardestFlow(trial: Trial, changes: Partial<Swing> = {}): Flow {
  const swing = { ...hardestSetting(trial)!, cells: trial.cells, ...changes }
  return swingingFlow(trial.steady ? { ...swing, frequency: 0 } : swing)
}

/** A setting in words, for a note. */
export function describeSetting({ sides, equations }: Setting): string {
  return `${equations === "stokes" ? "Stokes, " : ""}${sides === "periodic" ? "periodic" : `${sides} walls`}`
}
