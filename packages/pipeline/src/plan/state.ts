import { CompositionError, lazy } from "@leray/core"
import type { History, Layout, MemoryContext, Port, PortRegistry, State, Vector } from "@leray/core"
import { makeHistory, type OwnedHistory } from "./history.ts"

/** The state of a run, with all that has been declared in it. */
export interface Store extends State {
  readonly histories: ReadonlyMap<string, History>
  readonly numbers: ReadonlyMap<string, Vector>
  /** Ends the substep for every history. */
  commit(): void
}

function find<Value>(values: Map<string, Value>, name: string, make: () => Value): Value {
  if (!values.has(name)) values.set(name, make())
  return values.get(name)!
}

function clash(name: string): never {
  const message = `Two parts declare the state "${name}" with different shapes. Give one of them another name.`
  throw new CompositionError({ message })
}

/** An empty state. */
export function makeStore(memory: MemoryContext): Store {
  const histories = new Map<string, OwnedHistory>()
  const numbers = new Map<string, Vector>()
  const scratches = new Map<string, () => Vector>()
  return {
    histories,
    numbers,
    history(name: string, layout: Layout, depth: number) {
      const history = find(histories, name, () => makeHistory(memory, name, layout))
      if (history.layout !== layout) clash(name)
      history.deepen(depth)
      return history
    },
    values(name: string, length: number) {
      const values = find(numbers, name, () => memory.arena.vector(length))
      return values.length === length ? values : clash(name)
    },
    scratch: (name: string, layout: Layout) =>
      find(scratches, `${layout.name} ${name}`, () => lazy(() => memory.arena.vector(layout.size))),
    commit() {
      for (const history of histories.values()) history.commit()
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
