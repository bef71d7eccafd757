import { Input, type Plugin, type SpacePlugin } from "@leray/core"
import { Fem } from "@leray/space-fem"
import { Mac } from "@leray/space-mac"
import { divergenceFree } from "@leray/space-wavelet"
import { runChecks, type Check, type ConformOptions } from "../check.ts"
import { failed, skipped, type Finding, type Result } from "../result.ts"
import { square } from "./boxes.ts"
import { coupledChecks } from "./coupled.ts"
import { refusal, type Host } from "./host.ts"
import { integratorChecks } from "./integrator.ts"
import { scalarSpaceChecks } from "./scalars.ts"
import { solverChecks } from "./solver.ts"
import { spaceChecks } from "./space.ts"
import { operatorChecks, stabilizerChecks, termHost } from "./terms.ts"

/** What `conformPart` takes. */
export interface PartOptions extends ConformOptions {
  /**
   * The spaces to try an operator, a stabilizer or a solver on. The default is MAC, P2/P1 and P1/P1, and wavelets if
   * none of those takes it.
   */
  readonly spaces?: readonly SpacePlugin[] | undefined
}

const only = (name: string, finding: Finding): Check<unknown>[] => [{ name, run: () => finding }]

/** Runs checks on each space that takes the part. A part that nothing could be measured of fails. */
async function onSpaces<Subject extends Host>(
  plugin: Plugin,
  checks: readonly Check<Subject>[],
  hostOf: (space: SpacePlugin) => Subject,
  options: PartOptions,
): Promise<Result[]> {
  const results: Result[] = []
  const usual = [Mac.grid(), Fem.p2p1(), Fem.p1p1()]
  const defaults = usual.every((space) => refusal(hostOf(space))) ? [...usual, divergenceFree()] : usual
  for (const space of options.spaces ?? defaults) {
    const host = hostOf(space)
    const reason = refusal(host)
    const about = { scheme: plugin.label, space: space.name }
    results.push(...(await runChecks(about, reason ? only("fits", skipped(reason)) : checks, host, options)))
  }
  if (results.some(({ status }) => status !== "skipped")) return results
  const finding = failed("No check applies on these spaces. Name a space that the part runs on.")
  return [...results, ...(await runChecks({ scheme: plugin.label, space: "" }, only("fits", finding), {}, options))]
}

/** A space is checked for a fluid, unless it holds scalars and refuses one. */
function checksOfSpace(space: SpacePlugin): readonly Check<Host>[] {
  if (!space.provides?.includes("scalars")) return spaceChecks
  const takesFluid = [true, false].some((periodic) => refusal({ space, parts: [] }, square(8, periodic)) === undefined)
  return [...(takesFluid ? spaceChecks : []), ...scalarSpaceChecks]
}

/** Measures a plugin against its interface, with the checker of its kind. */
export async function conformPart(plugin: Plugin, options: PartOptions = {}): Promise<Result[]> {
  Input.check("The argument of conformPart", Input.tagged("a plugin, such as Time.bdf(2)", "leray/Plugin"), plugin)
  const about = { scheme: plugin.label, space: "" }
  if (plugin.requires?.interface) {
    const reason = "A part for two fluids has no meaning without an interface. Put it in a scheme, and check that."
    return runChecks(about, only("fits", failed(reason)), {}, options)
  }
  switch (plugin.kind) {
    case "space":
      return runChecks({ ...about, space: plugin.name }, checksOfSpace(plugin), { space: plugin, parts: [] }, options)
    case "integrator":
      return runChecks(about, integratorChecks, plugin.formula, options)
    case "operator":
      return onSpaces(plugin, operatorChecks, (space) => termHost(plugin, space), options)
    case "stabilizer":
      return onSpaces(plugin, stabilizerChecks, (space) => termHost(plugin, space), options)
    case "poisson": {
      const parts = [{ slot: "poisson", solver: plugin }] as const
      const checks = [...solverChecks(), ...(plugin.coupled ? coupledChecks() : [])]
      return onSpaces(plugin, checks, (space) => ({ space, parts, solver: plugin }), options)
    }
    case "assembly":
    case "stage": {
      const subject = plugin.kind === "stage" ? "A stage" : "An assembly"
      const reason = `${subject} has no meaning alone. Put it in a scheme with claims, and check that.`
      return runChecks(about, only("fits", failed(reason)), {}, options)
    }
  }
}
