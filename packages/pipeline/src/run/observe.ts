// Reads a plan between steps: monitors, copies of the fields, and errors.

import { drivePort, innerFluidPort, lazy, obstaclePort, reportedPressure } from "@leray/core"
import type { Field, FieldReader, Fields, Flow, History, Reading, Sampler, Summary } from "@leray/core"
import type { Vector, VectorData } from "@leray/core"
import { derivedFields, type FieldCopy } from "../derived/fields.ts"
import { gradientOf } from "../derived/gradient.ts"
import { addWettedForce, bounded, fractionIn } from "../derived/wetted.ts"
import { solidField } from "../derived/solid.ts"
import { streamFunctions } from "../derived/stream-function.ts"
import { checkLine, checkPoint, pointsAlong } from "../derived/points.ts"
import type { Monitor, MonitorView } from "../monitor.ts"
import type { Plan } from "../plan/plan.ts"
import { givenField } from "./given-field.ts"
import { makeResidual } from "./residual.ts"
import { makeScalarFlux } from "./scalar-flux.ts"

/** The history of the pressure that is reported, after the output stages have brought it up to date. */
function shownPressure(plan: Plan): History {
  const own = plan.pressure()
  const processed = plan.state.histories.get(reportedPressure)
  return processed?.count ? processed : own
}

/** The current fields of a plan, as monitors see them. */
export function makeView(plan: Plan): MonitorView {
  const { space, state, vectors } = plan
  const layout = space.pressure
  const centred = state.scratch("centred", layout)
  const ones = lazy(() => plan.arena.vector(layout.size).fill(1))

  function centre(field: Vector): void {
    if (layout.floating) vectors.shift(field, -layout.inner(field, ones()) / space.volume)
  }

  function pressure(): Vector {
    const current = plan.pressure().past(1)
    if (!layout.floating) return current
    const mean = layout.inner(current, centred().fill(1)) / space.volume
    centred().set(current)
    vectors.shift(centred(), -mean)
    return centred()
  }

  const reported: MonitorView["reportedPressure"] = () => {
    const shown = shownPressure(plan)
    const field = shown.layout === layout ? pressure() : shown.past(1)
    return { reader: shown.layout.reader, field, time: shown.timeOf(1) }
  }

  const velocity = (): Vector => plan.velocity.past(1)
  const residual = space.forceFromResidual && makeResidual(plan, centre)

  const innerFluid = state.shared(innerFluidPort)

  function stressForce(side: string): number[] {
    const { flow } = plan.problem
    const total = space.force(side, velocity(), pressure())
    const fraction = fractionIn(space, innerFluid)
    if (fraction)
      addWettedForce(flow, side, fraction, gradientOf(flow.domain, space.velocity.reader, velocity()), total)
    return total
  }

  function force(side: string): number[] {
    if (Object.hasOwn(plan.problem.flow.obstacles ?? {}, side))
      return state.shared(obstaclePort)!.on(side, velocity(), pressure())
    if (!residual) return stressForce(side)
    const current = residual()
    return space.forceFromResidual!(side, velocity(), current.pressure, current)
  }

  const streams = lazy(() => streamFunctions(space.geometry, space.velocity.reader, () => plan.arena))
  let stream = { tick: -1, at: (_point: readonly number[]) => NaN }

  function streamFunction(point: readonly number[]): number {
    if (stream.tick !== plan.clock.tick) stream = { tick: plan.clock.tick, at: streams()(velocity()).at }
    return stream.at(point)
  }

  const scalar = (name: string): Vector => plan.scalars.find(({ problem }) => problem.name === name)!.field.past(1)

  const measures = { reportedPressure: reported, force, streamFunction, innerFluid, scalarFlux: makeScalarFlux(plan) }
  const kept = { numbers: state.numbers, drivingForce: state.shared(drivePort)?.force }
  return { flow: plan.problem.flow, space, velocity, pressure, scalar, ...measures, ...kept }
}

/** The reading of each monitor. */
export function readMonitors(view: MonitorView, monitors: Readonly<Record<string, Monitor>>): Record<string, Reading> {
  return Object.fromEntries(Object.entries(monitors).map(([name, monitor]) => [name, monitor.read(view)]))
}

/** A copy of a vector, times a factor. */
export function copyField(flow: Flow, reader: FieldReader, source: Vector, factor: number, time: number): FieldCopy {
  const copy = new Float64Array(source)
  if (factor !== 1) copy.forEach((value, i) => (copy[i] = factor * value))
  const values = lazy(() => reader.sample(copy))
  const at = lazy(() => reader.prepare?.(copy) ?? ((point: readonly number[]) => reader.at(copy, point)))
  const field: Field<number[]> = {
    components: reader.components,
    time,
    get values() {
      return values()
    },
    at(point) {
      checkPoint("at", flow, point)
      return at()(point)
    },
    diagrams: reader.diagrams && (() => reader.diagrams!(copy)),
  }
  return { field, reader, entries: copy }
}

function copyFluid(plan: Plan, view: MonitorView): [velocity: FieldCopy, pressure: Field<number[]>] {
  const { flow, space } = view
  if (flow.equations === "transport") {
    const rest = flow.domain.size.map(() => 0)
    const given = (data: VectorData, length: number) => givenField(flow, space.geometry, data, length, plan.clock.end)
    const field = given(flow.advection ?? rest, rest.length)
    return [
      { field, reader: { at: (_entries, point) => field.at(point) }, entries: new Float64Array(0) },
      given([0], 1),
    ]
  }
  const { reader, field, time } = view.reportedPressure()
  return [
    copyField(flow, space.velocity.reader, view.velocity(), 1, plan.velocity.timeOf(1)),
    copyField(flow, reader, field, flow.density, time).field,
  ]
}

function copyFraction({ flow, space, innerFluid }: MonitorView, time: number): Field<number> | undefined {
  if (!innerFluid) return undefined
  const field = asNumbers(copyField(flow, space.pressure.reader, innerFluid.fraction(), 1, time).field)
  return Object.assign(field, { at: bounded(field.at) })
}

/** Copies of the current fields, in the user's units. They keep nothing of the plan alive. */
export function copyFields(plan: Plan, view: MonitorView): Fields {
  const { flow, space } = view
  const [velocity, pressure] = copyFluid(plan, view)
  const scalars = plan.scalars.map(({ problem, field }) => {
    return [
      problem.name,
      asNumbers(copyField(flow, field.layout.reader, field.past(1), 1, field.timeOf(1)).field),
    ] as const
  })
  const about = { time: plan.clock.end, domain: flow.domain, geometry: space.geometry, equations: flow.equations }
  const fraction = copyFraction(view, plan.clock.end)
  const derived = derivedFields(flow, space.geometry, plan.arena.ranks, velocity, fraction?.at)
  return bundle(flow, {
    ...about,
    ...derived,
    ...(fraction && { fraction }),
    ...(flow.obstacles && { solid: solidField(plan.problem.obstacles, space.geometry) }),
    velocity: velocity.field,
    pressure: asNumbers(pressure),
    scalars: Object.fromEntries(scalars),
  })
}

/** A field of one component, as one of numbers. */
export function asNumbers(field: Field<number[]>): Field<number> {
  return {
    components: 1,
    time: field.time,
    get values() {
      return field.values
    },
    at: (point) => field.at(point)[0],
    diagrams: field.diagrams,
  }
}

function bundle(flow: Flow, fields: Omit<Fields, "at" | "line">): Fields {
  const at: Fields["at"] = (point) => ({
    velocity: fields.velocity.at(point),
    pressure: fields.pressure.at(point),
    scalars: Object.fromEntries(Object.entries(fields.scalars).map(([name, field]) => [name, field.at(point)])),
  })
  const line: Fields["line"] = (from, to, count) => {
    checkLine("line", flow, from, to, count)
    return pointsAlong(from, to, count).map((point) => ({ point, ...at(point) }))
  }
  return { ...fields, at, line }
}

/** The root mean square of field − exact, outside any obstacles; with `floating`, less its mean. */
function errorOf({ arena: { ranks }, problem }: Plan, history: History, exact: Sampler, floating: boolean): number {
  const { reader } = history.layout
  const [field, time] = [history.past(1), history.timeOf(1)]
  function moments(centre: number): { mean: number; square: number } {
    let volume = 0
    let sum = 0
    let squares = 0
    reader.visit(field, (x, y, z, component, value, weight) => {
      if (problem.obstacles && problem.obstacles.at(x, y, z) <= 0) return
      const error = value - exact.at(x, y, z, time)[component] - centre
      volume += weight / reader.components
      sum += weight * error
      squares += weight * error * error
    })
    const whole = ranks.sum(volume)
    return { mean: ranks.sum(sum) / whole, square: ranks.sum(squares) / whole }
  }
  return Math.sqrt(moments(floating ? moments(0).mean : 0).square)
}

/** The errors of the fields that have an exact solution, each at its own time level; nothing if none has one. */
export function errorsOf(plan: Plan): Summary["errors"] {
  const errors = { ...fluidErrors(plan) }
  for (const { problem, field } of plan.scalars) {
    if (!problem.exact) continue
    errors[problem.name] = errorOf(plan, field, problem.exact, false)
  }
  return Object.keys(errors).length > 0 ? errors : undefined
}

function fluidErrors(plan: Plan): Summary["errors"] {
  const { exact, flow } = plan.problem
  if (!exact) return undefined
  const pressure = shownPressure(plan)
  return {
    velocity: errorOf(plan, plan.velocity, exact.velocity, false),
    pressure: flow.density * errorOf(plan, pressure, exact.pressure, pressure.layout.floating),
  }
}
