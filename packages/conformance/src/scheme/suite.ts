import { Input } from "@leray/core"
import { Scheme } from "@leray/pipeline"
import { runChecks, type Check } from "../check.ts"
import { swingingFlow } from "../flows/solutions.ts"
import { failed, type Result } from "../result.ts"
import { buoyancyChecks, takesBuoyancy } from "./buoyancy.ts"
import { caveatChecks } from "./caveats.ts"
import { exactChecks } from "./exact.ts"
import { flowRateChecks } from "./flow-rate.ts"
import { fluidOrderChecks, solvesTwoFluids } from "./fluid-orders.ts"
import { interfaceChecks } from "./fluids.ts"
import { frontChecks } from "./fronts.ts"
import { invariantChecks } from "./invariants.ts"
import { scalarChecks, scalarSetting } from "./scalars.ts"
import { layerChecks } from "./layers.ts"
import { obstacleChecks } from "./obstacles.ts"
import { refinementChecks } from "./refinement.ts"
import { resumeCheck, scalarResumeCheck } from "./resume.ts"
import { hardestSetting } from "./setting.ts"
import { spaceChecks } from "./space.ts"
import { stabilityChecks } from "./stability.ts"
import { timeChecks } from "./time.ts"
import { makeTrial, type SchemeOptions, type Trial } from "./trial.ts"

/** A kind of problem, with the checks of the schemes that solve it. */
interface ProblemKind {
  isSolvedBy(trial: Trial): boolean
  readonly checks: readonly Check<Trial>[]
}

/** A scheme gets the checks of every kind that it solves. A new kind of problem is one more entry. */
const kinds: readonly ProblemKind[] = [
  {
    isSolvedBy: (trial) => hardestSetting(trial) !== undefined,
    checks: [
      ...timeChecks,
      ...layerChecks,
      ...refinementChecks,
      ...spaceChecks,
      ...exactChecks,
      ...stabilityChecks,
      ...invariantChecks,
      resumeCheck,
      ...flowRateChecks,
      ...obstacleChecks,
      ...caveatChecks,
    ],
  },
  {
    isSolvedBy: (trial) => scalarSetting(trial) !== undefined,
    checks: [...scalarChecks, ...frontChecks, scalarResumeCheck],
  },
  { isSolvedBy: takesBuoyancy, checks: buoyancyChecks },
  { isSolvedBy: solvesTwoFluids, checks: [...fluidOrderChecks, ...interfaceChecks] },
]

/** The one check of a scheme that solves no kind of problem. */
const refusal: Check<Trial> = {
  name: "composition",
  run({ scheme, cells }) {
    const reasons = Scheme.objections(scheme, swingingFlow({ sides: "fixed", equations: "stokes", cells }))
    return failed(`the scheme accepts none of the suite's flows. ${reasons.join(" ")}`)
  },
}

/** A scheme's trial and its checks. Nothing runs yet. Throws an `InputError` for bad arguments. */
export function prepareScheme(scheme: Scheme, options: SchemeOptions): { trial: Trial; checks: Check<Trial>[] } {
  Input.check(
    "The scheme to check",
    Input.tagged("a scheme such as Schemes.chorin(Mac.grid())", "leray/Scheme"),
    scheme,
  )
  const flag = Input.optional(Input.flag)
  const onResult = Input.optional(Input.rule("a function", (value) => typeof value === "function"))
  Input.checkOptions("conformScheme", { quick: flag, strict: flag, onResult }, options)
  const trial = makeTrial(scheme, options)
  const checks = kinds.filter((kind) => kind.isSolvedBy(trial)).flatMap((kind) => kind.checks)
  return { trial, checks: checks.length > 0 ? checks : [refusal] }
}

/** Measures a scheme, on its space, against what it claims. Each check gives one result; none of them throws. */
export async function conformScheme(scheme: Scheme, options: SchemeOptions = {}): Promise<Result[]> {
  const { trial, checks } = prepareScheme(scheme, options)
  return runChecks({ scheme: scheme.id, space: scheme.space.name }, checks, trial, options)
}
