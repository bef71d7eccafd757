// What must stay the same when a run is resumed, in words, so that a refusal can name the difference.

import { InputError, type Geometry } from "@leray/core"
import type { Plan } from "../plan/plan.ts"
import { describe, type StageDescription } from "../scheme/describe.ts"
import { compose } from "../scheme/parts.ts"
import type { Scheme } from "../scheme/scheme.ts"

type Facts = Readonly<Record<string, string>>

/** What a checkpoint belongs to. */
export interface Identity {
  /** Its parts, but for the solvers and the initial stages, which may change. */
  readonly scheme: Facts
  readonly grid: Facts
  /** A weighted mean of the coordinates of the space's places. Unlike a hash, it bears another machine's round-off. */
  readonly places: readonly number[]
  /** What may change, with a warning. */
  readonly fluid: Facts
}

/** What stands for a part that does nothing in this flow. It agrees with any other, and with none. */
const unused = "unused"

/** The name of a function says nothing of what it does, and a release or a bundler may change it. */
const withoutNames = (label: string): string => label.replace(/the function [\w$]+/g, "a function")

function schemeFacts(scheme: Scheme, hasScalars: boolean): Facts {
  const { id, space, parts, stages } = describe(scheme)
  const call = ({ label, children }: StageDescription): string =>
    children.length > 0 ? `${label} [${children.map(call).join(", ")}]` : label
  const lists = (["startup", "step", "output"] as const).filter((phase) => stages[phase].length > 0)
  const { terms } = compose(scheme.space, scheme.parts)
  const idle = terms.flatMap(({ role, scalarsOnly }) => (scalarsOnly && !hasScalars ? role : []))
  const lasting = parts.filter(({ kind }) => kind !== "poisson")
  return {
    scheme: id.replace(/ \(modified\)$/, ""),
    space,
    ...Object.fromEntries(
      lasting.map(({ role, label }) => [`${role} part`, idle.includes(role) ? unused : withoutNames(label)]),
    ),
    ...Object.fromEntries(lists.map((phase) => [`${phase} stages`, withoutNames(stages[phase].map(call).join(", "))])),
  }
}

function gridFacts({ problem: { domain, flow } }: Plan): Facts {
  const box = domain.kind === "box" && {
    cells: domain.cells.join(" × "),
    size: domain.size.join(" × "),
    origin: domain.origin.join(", "),
  }
  return {
    domain: `${domain.dimension}D ${flow.axisymmetric ? "axisymmetric " : ""}${domain.kind}`,
    ...box,
    ...Object.fromEntries(Object.entries(flow.boundaries).map(([side, { kind }]) => [`side ${side}`, kind])),
    ...(flow.obstacles && { obstacles: Object.keys(flow.obstacles).toSorted().join(", ") }),
    equations: flow.equations,
    scalars: Object.keys(flow.scalars).toSorted().join(", ") || "none",
  }
}

/** Irregular weights make the mean depend on the order of the values too. */
function weightedMean(length: number, valueAt: (index: number) => number): number {
  let sum = 0
  for (let i = 0; i < length; i++) sum += ((Math.imul(i + 1, 0x9e3779b1) >>> 0) / 2 ** 32 - 0.5) * valueAt(i)
  return sum / Math.max(length, 1)
}

function placesOf(geometry: Geometry): number[] {
  if (geometry.kind === "grid")
    return (geometry.whole ?? geometry).coordinates.map((lines) => weightedMean(lines.length, (i) => lines[i]))
  const { points, dimension, blocks } = geometry
  const ofCells = blocks.map(({ cells }) =>
    weightedMean(cells.length, (i) => points[dimension * cells[i] + (i % dimension)]),
  )
  return [weightedMean(points.length, (i) => points[i]), ...ofCells]
}

/** The identity of a run. */
export function identityOf(plan: Plan, scheme: Scheme): Identity {
  const { viscosity, density, fluids } = plan.problem.flow
  const { geometry } = plan.space
  const nodes = geometry.kind === "mesh" && { nodes: String(geometry.points.length / geometry.dimension) }
  const inner = fluids && {
    "inner viscosity": String(fluids.inner.viscosity),
    "inner density": String(fluids.inner.density),
    "surface tension": String(fluids.surfaceTension),
  }
  return {
    scheme: schemeFacts(scheme, plan.scalars.length > 0),
    grid: { ...gridFacts(plan), ...nodes },
    places: placesOf(geometry),
    fluid: { viscosity: String(viscosity), density: String(density), ...inner },
  }
}

function differences(saved: Facts, own: Facts): string[] {
  const differs = (key: string): boolean => saved[key] !== own[key] && saved[key] !== unused && own[key] !== unused
  const keys = [...new Set([...Object.keys(saved), ...Object.keys(own)])].filter(differs)
  return keys.map((key) => `${key}: ${saved[key] ?? "none"} in the checkpoint, and ${own[key] ?? "none"} here`)
}

const remedy =
  "Resume with what the run began with. Or start a new run from the old one's field, interpolated: " +
  "with --from FOLDER, or with Flow.startFrom(flow, fields)."

/** Throws an `InputError` that names the differences if a run cannot go on from a checkpoint. Gives any warnings. */
export function compareIdentities(saved: Identity, own: Identity, { problem: { domain } }: Plan): string[] {
  const roundOff = 1e-13 * Math.max(...domain.size, ...domain.origin.map(Math.abs))
  const isMoved = own.places.some((mean, k) => !(Math.abs(mean - saved.places[k]) <= roundOff))
  const found = {
    scheme: differences(saved.scheme, own.scheme),
    grid: differences(saved.grid, own.grid),
    mesh: isMoved ? ["its nodes lie elsewhere, or are numbered or joined in another way"] : [],
  }
  for (const [what, list] of Object.entries(found)) {
    if (list.length === 0) continue
    const cause = `The checkpoint is of another ${what} (${list.slice(0, 3).join("; ")}).`
    throw new InputError({ message: `${cause} ${remedy}` })
  }
  return differences(saved.fluid, own.fluid).map((it) => `The run goes on with another fluid (${it}).`)
}
