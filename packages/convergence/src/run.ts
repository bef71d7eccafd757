import { Input, InputError, SolverError, type PluginError } from "@leray/core"
import { attempt, type Progress, type Simulation } from "@leray/pipeline"
import { chooseScheme } from "@leray/schemes"
import * as Effect from "effect/Effect"
import { assess, negligible, type FieldName, type Series } from "./assess.ts"
import { cellsOf, makeRefinements } from "./grids.ts"
import type { ConvergenceLevel, ConvergenceResult, FieldConvergence } from "./result.ts"
import { solve, type Report, type Solution, type Task } from "./solve.ts"
import { chooseStep } from "./step.ts"
import { checkCase, optionRules, type ConvergenceOptions, type Refinement } from "./study.ts"

/** Watches a series of runs. */
export interface ConvergenceObserver {
  /** A run begins. `title` is like "Level 2 of 4: 32 × 32 cells, dt = 0.01". */
  start?(title: string): void
  /** Called some ten times a second, for the current run. */
  progress?(progress: Progress): void
}

const brief = (value: number): string => String(Number(value.toPrecision(4)))

function titleOf(what: string, { flow, dt }: Pick<Task, "flow" | "dt">): string {
  return `${what}: ${cellsOf(flow.domain).join(" × ")} cells${dt === undefined ? "" : `, dt = ${brief(dt)}`}`
}

function levelOf({ task, steps, volume }: Solution): ConvergenceLevel {
  const { domain } = task.flow
  const cells = cellsOf(domain)
  const extent = domain.kind === "box" ? domain.size.reduce((product, length) => product * length) : volume
  const spacing = (extent / cells.reduce((product, count) => product * count)) ** (1 / domain.dimension)
  return { cells, spacing, dt: task.dt, steps }
}

/** The same run with half the step. A looser tolerance of steadiness is sure to be reached, as a tighter one is not. */
function probeOf(task: Task): Task {
  const { dt, until } = task
  return {
    ...task,
    dt: dt && dt / 2,
    until: typeof until === "number" ? until : { ...until, steady: 10 * until.steady },
  }
}

/** Why orders are not taken from the exact errors, or may not be the grid's. */
function floorNotes(
  fields: readonly FieldConvergence[],
  names: readonly FieldName[],
  refinement: Refinement,
  steady: boolean,
): string[] {
  function isFloored({ against, errors, exactErrors, floor = 0, verdict }: FieldConvergence): boolean {
    if (steady) return verdict !== "round-off" && floor > negligible * errors.at(-1)!
    return against === "self" && exactErrors !== undefined
  }
  const floors = fields
    .flatMap((field, k) =>
      isFloored(field) ? `${field.floor!.toExponential(1)} in the ${k < 2 ? "" : "scalar "}${names[k]}` : [],
    )
    .join(" and ")
  if (!floors) return []
  if (steady) return [`The step and until.steady leave up to ${floors}, which may mask the grid's error. Lower them.`]
  const [source, remedy] = refinement === "time" ? ["space", "more cells"] : ["time", "a smaller dt"]
  return [
    `The exact errors have a floor that refining in ${refinement} does not lower: about ${floors}. Self-convergence ` +
      `is used instead, as the error in ${source} cancels in it. To use the exact solution, take ${remedy}.`,
  ]
}

function prepare(simulation: Simulation, options: ConvergenceOptions) {
  Input.checkOptions("Convergence.run", optionRules, options)
  checkCase("The simulation", simulation, options.in)
  const { levels = 4 } = options
  const refined = makeRefinements(simulation.flow)
  const halvings = options.in === "time" ? 0 : levels - 1
  const cells = cellsOf(simulation.flow.domain).reduce((product, count) => product * count)
  if (cells * 2 ** (simulation.flow.domain.dimension * halvings) > 2 ** 27) {
    const message =
      `${levels} levels would end with more cells than fit in memory. The simulation is the coarsest level: ` +
      "give it fewer cells, or take fewer levels."
    throw new InputError({ message })
  }
  const scheme = chooseScheme(simulation)
  if (options.reference && options.reference.space.name !== scheme.space.name) {
    const message =
      `The reference is on ${options.reference.space.name}, and the scheme on ${scheme.space.name}. ` +
      "They are compared point by point. Put them on one space."
    throw new InputError({ message })
  }
  return { scheme, levels, refined, finest: { flow: refined(halvings), halvings } }
}

/** Refines a simulation level by level, and measures the errors and orders of its fields. */
export function run(
  simulation: Simulation,
  options: ConvergenceOptions,
  observer: ConvergenceObserver = {},
): Effect.Effect<ConvergenceResult, PluginError> {
  function announce(title: string): Report {
    observer.start?.(title)
    return (progress) => observer.progress?.(progress)
  }

  function solveTitled(what: string, task: Task): Effect.Effect<Solution, PluginError> {
    const title = titleOf(what, task)
    return Effect.catchTag(solve(task, announce(title)), "SolverError", ({ message, residuals }) =>
      Effect.fail(new SolverError({ message: `${title}. ${message}`, residuals })),
    )
  }

  return Effect.gen(function* () {
    const { scheme, levels, refined, finest } = yield* attempt(() => prepare(simulation, options))
    const trial = () => announce(titleOf("Trial run, to choose the step", { flow: simulation.flow, dt: simulation.dt }))
    const { dt, until } = yield* chooseStep({ ...simulation, scheme }, options.in, finest, trial)
    const steady = typeof until !== "number"
    const { flow } = simulation
    const scalarNames = Object.keys(flow.scalars)
    const fieldNames = ["velocity", "pressure", ...scalarNames]
    const hasExact = [flow, ...Object.values(flow.scalars)].some(({ exact }) => exact !== undefined)
    const taskOf = (level: number): Task => ({
      flow: refined(options.in === "time" ? 0 : level),
      scheme,
      dt: dt && (options.in === "space" ? dt : dt / 2 ** level),
      until,
    })

    const notes: string[] = []
    if (dt !== undefined && simulation.dt !== undefined && dt !== simulation.dt) {
      notes.push(
        `Every level takes dt = ${brief(dt)}, as ${brief(simulation.dt)} is past the finest grid's step limit.`,
      )
    }
    const solutions: Solution[] = []
    for (let k = 0; k < levels; k++) solutions.push(yield* solveTitled(`Level ${k + 1} of ${levels}`, taskOf(k)))
    const { reference } = options
    const solveReference = ({ task }: Solution, k: number) =>
      solveTitled(`Reference ${k + 1} of ${levels}`, { ...task, scheme: reference! })
    const references = reference && (yield* Effect.forEach(solutions, solveReference))
    let probe: Series["probe"]
    if (options.in === "space" && !references && (hasExact || steady)) {
      const level = levels - 2
      probe = { level, solution: yield* solveTitled("Check of the error in time", probeOf(taskOf(level))) }
    }

    function assessAll(): FieldConvergence[] {
      const sizes = solutions.map(levelOf).map((level) => (options.in === "time" ? level.dt! : level.spacing))
      return fieldNames.map((name) => assess(name, { solutions, sizes, probe, references }, options))
    }

    let fields = yield* attempt(assessAll)
    // One more level is cheap in time. In space it would cost many times all the others.
    if (options.in === "time" && !references && fields.some(({ verdict }) => verdict === "too-few-levels")) {
      solutions.push(yield* solveTitled("Level 4, for self-convergence", taskOf(3)))
      notes.push("A fourth level was added, as a fit takes three differences.")
      fields = yield* attempt(assessAll)
    }
    return {
      scheme: scheme.id,
      space: scheme.space.name,
      in: options.in,
      norm: options.norm ?? "rms",
      relative: options.relative ?? false,
      time: steady ? undefined : until,
      levels: solutions.map(levelOf),
      velocity: fields[0],
      pressure: fields[1],
      ...(scalarNames.length > 0 && { scalars: Object.fromEntries(scalarNames.map((it, k) => [it, fields[k + 2]])) }),
      ...(flow.equations === "transport" && { transport: true as const }),
      notes: [...notes, ...floorNotes(fields, fieldNames, options.in, steady)],
    }
  })
}

/** The same, for those who do not use Effect. The promise is rejected with the typed error. */
export function runPromise(
  simulation: Simulation,
  options: ConvergenceOptions,
  observer?: ConvergenceObserver,
): Promise<ConvergenceResult> {
  return Effect.runPromise(run(simulation, options, observer))
}
