// Reads a plan between steps: monitors, copies of the fields, and errors.

import { lazy } from "@leray/core"
import type { Field, FieldReader, Fields, Flow, Reading, Sampler, Summary, Vector } from "@leray/core"
import { checkPoint, type Monitor, type MonitorView } from "../monitor.ts"
import type { Plan } from "../plan/plan.ts"

/** The current fields of a plan, as monitors see them. */
export function makeView(plan: Plan): MonitorView {
  const { space, state, vectors } = plan
  const layout = space.pressure
  const centred = state.scratch("centred", layout)
  const ones = lazy(() => plan.arena.vector(layout.size).fill(1))

  function pressure(): Vector {
    const current = plan.pressure().past(1)
    if (!layout.floating) return current
    centred().set(current)
    vectors.shift(centred(), -layout.inner(current, ones()) / space.volume)
    return centred()
  }

  return { flow: plan.problem.flow, space, velocity: () => plan.velocity.past(1), pressure }
}

/** The reading of each monitor. */
export function readMonitors(view: MonitorView, monitors: Readonly<Record<string, Monitor>>): Record<string, Reading> {
  return Object.fromEntries(Object.entries(monitors).map(([name, monitor]) => [name, monitor.read(view)]))
}

function copyField(flow: Flow, reader: FieldReader, source: Vector, factor: number, time: number): Field<number[]> {
  const copy = new Float64Array(source)
  if (factor !== 1) copy.forEach((value, i) => (copy[i] = factor * value))
  const values = lazy(() => reader.sample(copy))
  return {
    components: reader.components,
    time,
    get values() {
      return values()
    },
    at(point) {
      checkPoint("at", flow, point)
      return reader.at(copy, point)
    },
  }
}

/** Copies of the current fields, in the user's units. They keep nothing of the plan alive. */
export function copyFields(plan: Plan, view: MonitorView): Fields {
  const { flow, space } = view
  const velocity = copyField(flow, space.velocity.reader, view.velocity(), 1, plan.velocity.timeOf(1))
  const pressure = copyField(flow, space.pressure.reader, view.pressure(), flow.density, plan.pressure().timeOf(1))
  return bundle({ time: plan.clock.end, domain: flow.domain, geometry: space.geometry, velocity }, pressure)
}

function bundle(rest: Omit<Fields, "pressure" | "at">, scalar: Field<number[]>): Fields {
  const pressure: Field<number> = {
    components: 1,
    time: scalar.time,
    get values() {
      return scalar.values
    },
    at: (point) => scalar.at(point)[0],
  }
  return { ...rest, pressure, at: (point) => ({ velocity: rest.velocity.at(point), pressure: pressure.at(point) }) }
}

/** The root mean square of field − exact; with `floating`, less its mean. */
function errorOf(reader: FieldReader, field: Vector, exact: Sampler, time: number, floating: boolean): number {
  function moments(centre: number): { mean: number; square: number } {
    let volume = 0
    let sum = 0
    let squares = 0
    reader.visit(field, (x, y, z, component, value, weight) => {
      const error = value - exact.at(x, y, z, time)[component] - centre
      volume += weight / reader.components
      sum += weight * error
      squares += weight * error * error
    })
    return { mean: sum / volume, square: squares / volume }
  }
  return Math.sqrt(moments(floating ? moments(0).mean : 0).square)
}

/** The errors of the current fields, each at its own time level, if the flow has an exact solution. */
export function errorsOf(plan: Plan): Summary["errors"] {
  const { exact, flow } = plan.problem
  if (!exact) return undefined
  const { velocity, space } = plan
  const pressure = plan.pressure()
  const { reader, floating } = space.pressure
  return {
    velocity: errorOf(space.velocity.reader, velocity.past(1), exact.velocity, velocity.timeOf(1), false),
    pressure: flow.density * errorOf(reader, pressure.past(1), exact.pressure, pressure.timeOf(1), floating),
  }
}
