import { CompositionError, lazy } from "@leray/core"
import type { History, Layout, MemoryContext, Port, PortRegistry, SolverState, State, Vector } from "@leray/core"
import { makeHistory, type OwnedHistory } from "./history.ts"
import { detached, loadArray, savedArray, type SavedArray } from "./saved.ts"

/** The state of a run, with all that has been declared in it. */
export interface Store extends State {
  readonly histories: ReadonlyMap<string, History>
  readonly numbers: ReadonlyMap<string, Vector>
  /** Ends the substep for every history. */
  commit(): void
  /** The state of the solver of one more equation. */
  ofSolver(equation: string): SolverState
  /** All that has been declared, by stable names. The arrays are views, good until the next step. */
  save(): SavedArray[]
  /**
   * Takes the values of saved arrays, and gives the names of the declared state that is not among them. What has not
   * been declared yet gets its values when it is.
   */
  restore(arrays: readonly SavedArray[]): string[]
}

/** One piece of declared state. */
export interface Declared {
  save(): SavedArray[]
  /** Takes its arrays, if they are there, and tells whether they were. */
  restore(take: (name: string) => SavedArray | undefined): boolean
}

function find<Value>(values: Map<string, Value>, name: string, make: () => Value): Value {
  if (!values.has(name)) values.set(name, make())
  return values.get(name)!
}

function clash(name: string): never {
  const message = `Two parts declare the state "${name}" with different shapes. Give one of them another name.`
  throw new CompositionError({ message })
}

/** An empty state, whose solvers share `spareBytes`. */
export function makeStore(memory: MemoryContext, spareBytes: number): Store {
  const histories = new Map<string, OwnedHistory>()
  const numbers = new Map<string, Vector>()
  const vectors = new Map<string, Vector>()
  const scratches = new Map<string, () => Vector>()
  const solvers = new Map<string, number>()
  const declared = new Map<string, Declared>()
  let unclaimed = new Map<string, SavedArray>()

  function take(name: string): SavedArray | undefined {
    const array = unclaimed.get(name)
    unclaimed.delete(name)
    return array
  }

  function declare<Piece extends Declared>(name: string, piece: Piece): Piece {
    declared.set(name, piece)
    piece.restore(take)
    return piece
  }

  function vector(name: string, length: number, layout?: Layout): Vector {
    const found = find(vectors, name, () => {
      const values = memory.arena.vector(length)
      function restore(): boolean {
        const saved = take(name)
        // What a solver keeps only saves work, so it is dropped if it no longer fits.
        const isOptional = name.startsWith("solver/")
        if (saved && (!isOptional || saved.length === length)) loadArray(saved, values, layout)
        return isOptional || saved !== undefined
      }
      declare(name, { save: () => [savedArray(name, values, layout)], restore })
      return values
    })
    return found.length === length ? found : clash(name.slice(name.indexOf("/") + 1))
  }

  /** The grants are state, so that a resumed run gets the same answers, in whatever order it asks again. */
  function mayTake(name: string, bytes: number): boolean {
    const [own, all] = [name, "solver/bytes granted"].map((it) => vector(it, 1))
    const more = Math.max(0, bytes - own[0])
    if (more > 0 && all[0] + more > spareBytes) return false
    own[0] += more
    all[0] += more
    return true
  }

  const shared = new Map<string, unknown>()
  return {
    histories,
    numbers,
    history(name: string, layout: Layout, depth: number) {
      const history = find(histories, name, () => declare(`history/${name}`, makeHistory(memory, name, layout)))
      if (history.layout !== layout) clash(name)
      history.deepen(depth)
      return history
    },
    values: (name, length) => numbers.set(name, vector(`values/${name}`, length)).get(name)!,
    vector: (name, layout) => vector(`vector/${name}`, layout.size, layout),
    scratch: (name: string, layout: Layout) =>
      find(scratches, `${layout.name} ${name}`, () => lazy(() => memory.arena.vector(layout.size))),
    ofSolver(equation) {
      const ordinal = (solvers.get(equation) ?? 0) + 1
      solvers.set(equation, ordinal)
      const stem = `solver/${equation}/${ordinal}`
      return {
        values: (name, length) => vector(`${stem}/${name}`, length),
        mayTake: (purpose, bytes) => mayTake(`${stem}/bytes for ${purpose}`, bytes),
      }
    },
    shared: <Value>({ name }: Port<Value>, make?: () => Value) =>
      (make ? find(shared, name, make) : shared.get(name)) as Value,
    commit() {
      for (const history of histories.values()) history.commit()
    },
    save() {
      const arrays = [...[...declared.values()].flatMap((piece) => piece.save()), ...unclaimed.values()]
      return arrays.toSorted((a, b) => (a.name < b.name ? -1 : 1))
    },
    restore(arrays) {
      unclaimed = new Map(arrays.map((array) => [array.name, array]))
      const missing = [...declared].filter(([, piece]) => !piece.restore(take)).map(([name]) => name)
      for (const [name, array] of unclaimed) unclaimed.set(name, detached(array))
      return missing
    },
  }
}

/** The connections of one list of stages. */
export function makePorts(): PortRegistry {
  const values = new Map<string, unknown>()
  return {
    provide: (port, value) => void values.set(port.name, value),
    find: <Value>(port: Port<Value>) => values.get(port.name) as Value | undefined,
  }
}
