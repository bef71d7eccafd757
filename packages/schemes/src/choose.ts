import { Input, InputError, type Flow, type SpacePlugin } from "@leray/core"
import { Scheme, type Simulation } from "@leray/pipeline"
import { catalogue, type CatalogueEntry } from "./catalogue.ts"
import { spaces } from "./spaces.ts"

/** Schemes and spaces that are known besides the built-in ones, such as those of installed plugins. */
export interface Additions {
  readonly schemes: readonly CatalogueEntry[]
  readonly spaces: readonly SpacePlugin[]
}

/** A scheme and a space by name, as the command's flags give them. */
export interface Choice {
  readonly scheme?: string | undefined
  readonly space?: string | undefined
  readonly additions?: Additions | undefined
}

/** In this order, the first that is verified on the chosen space is the default. */
const defaults = ["mac-rk3", "wavelet-projection-incremental", "pressure-correction-rotational"]

/** The same for a flow that solves only for scalars. */
const transportDefaults = ["adaptive-vaguelette-bdf2", "transport-bdf2", "transport-supg"]

/** Of the default on a mesh of two shapes. */
const spaceForMixedCells = "rannacher-turek"

/** The catalogue's entry for an id. Throws an `InputError` if there is none. */
export function findScheme(id: string, additions?: Additions): CatalogueEntry {
  const entries = [...catalogue, ...(additions?.schemes ?? [])]
  const entry = entries.find((candidate) => candidate.id === id)
  if (entry) return entry
  const ids = entries.map((candidate) => candidate.id)
  const message = `There is no scheme "${id}".${Input.suggest(id, ids)} Take one from "leray list".`
  throw new InputError({ message })
}

/** The space of a name. Throws an `InputError` if there is none. */
export function findSpace(name: string, additions?: Additions): SpacePlugin {
  if (Object.hasOwn(spaces, name)) return spaces[name]()
  const added = additions?.spaces ?? []
  const found = added.find((space) => space.name === name)
  if (found) return found
  const names = [...new Set([...Object.keys(spaces), ...added.map((space) => space.name)])]
  const message = `There is no space "${name}".${Input.suggest(name, names)} The spaces are ${names.join(", ")}.`
  throw new InputError({ message })
}

/** The first scheme that takes the flow. If none does, the first that is meant for its domain, whose refusal says why. */
function firstFor(candidates: readonly Scheme[], flow: Flow | undefined): Scheme {
  const takesMeshes = ({ space }: Scheme): boolean => space.provides?.includes("weak-forms") ?? false
  return (
    candidates.find((scheme) => Scheme.objections(scheme, flow).length === 0) ??
    candidates.find(({ space }) => flow?.domain.kind === "mesh" && !space.refuses?.(flow)) ??
    candidates.find((scheme) => flow?.domain.kind === "mesh" && takesMeshes(scheme)) ??
    candidates[0]
  )
}

/** The entry on the first of its spaces that takes the flow. */
function onDefaultSpace(entry: CatalogueEntry, flow: Flow | undefined, additions?: Additions): Scheme {
  const candidates = entry.spaces.map((name) => entry.make(findSpace(name, additions)))
  return firstFor(candidates, flow)
}

function defaultScheme(flow: Flow | undefined, space: SpacePlugin | undefined): Scheme {
  if (flow?.fluids) return findScheme("fastp-star").make(space ?? findSpace("mac"))
  const entries = (flow?.equations === "transport" ? transportDefaults : defaults).map((id) => findScheme(id))
  if (space) return (entries.find((entry) => entry.spaces.includes(space.name)) ?? entries.at(-1)!).make(space)
  const candidates = entries.map((entry) => onDefaultSpace(entry, flow))
  const isMixed = flow?.domain.kind === "mesh" && new Set(flow.domain.mesh.blocks.map(({ shape }) => shape)).size > 1
  return firstFor(isMixed ? [entries.at(-1)!.make(findSpace(spaceForMixedCells))] : candidates, flow)
}

/**
 * The scheme to run: the chosen one, else the simulation's own, else the default for its flow; on the chosen space,
 * if there is one. Throws an `InputError` for an unknown name, and a `CompositionError` if the result is invalid.
 */
export function chooseScheme(simulation: Partial<Pick<Simulation, "flow" | "scheme">>, choice: Choice = {}): Scheme {
  const { flow, scheme: own } = simulation
  const space = choice.space === undefined ? undefined : findSpace(choice.space, choice.additions)
  if (choice.scheme !== undefined) {
    const entry = findScheme(choice.scheme, choice.additions)
    return Scheme.check(space ? entry.make(space) : onDefaultSpace(entry, flow, choice.additions), flow)
  }
  if (own) return Scheme.check(space ? Scheme.space(space)(own) : own, flow)
  return Scheme.check(defaultScheme(flow, space), flow)
}
