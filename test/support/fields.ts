// Reads and sets the fields of a plan, for experiments that start from given levels or compare schemes point by point.

import { makeProblem } from "@leray/core"
import { Flow, Stage } from "leray"

/** The values of a field at the space's own points; less their mean, if nothing fixes the field's level. */
export function valuesOf(layout, field): number[] {
  const values: number[] = []
  let sum = 0
  let volume = 0
  layout.reader.visit(field, (_x, _y, _z, _component, value, weight) => {
    values.push(value)
    sum += weight * value
    volume += weight
  })
  const mean = layout.floating && layout.reader.components === 1 ? sum / volume : 0
  return values.map((value) => value - mean)
}

/** The current velocity, pressure and largest divergence of a plan. They outlive it. */
export function stateOf(plan) {
  const { space, velocity } = plan
  return {
    velocity: valuesOf(space.velocity, velocity.past(1)),
    pressure: valuesOf(space.pressure, plan.pressure().past(1)),
    divergence: space.maxDivergence(velocity.past(1)),
  }
}

/** The largest |a − b|. */
export const maxDistance = (a, b): number => a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0)

/** The L² norm of the current velocity. */
export const normOf = ({ space, velocity }): number =>
  Math.sqrt(space.velocity.inner(velocity.past(1), velocity.past(1)))

/** Takes steps of one size. */
export function takeSteps(plan, count: number, size: number): void {
  for (let step = 0; step < count; step++) plan.step(size, (plan.clock.steps + 1) * size)
}

/** A seeded stream of numbers between −1 and 1 (Park and Miller's generator). */
export function randomNumbers(seed: number): () => number {
  let state = seed
  const next = () => (state = (state * 48271) % 2147483647) / 2 ** 30 - 1
  next()
  return next
}

/** A field with random unknowns and zero boundary data. */
export function randomField({ arena }, layout, seed: number) {
  const next = randomNumbers(seed)
  const unknowns = arena.vector(layout.unknowns.count)
  unknowns.forEach((_, i) => (unknowns[i] = next()))
  const field = arena.vector(layout.size)
  layout.unknowns.unpackField(unknowns, field)
  return field
}

/** Gives a function that makes a velocity field solenoidal, in place, by the stage that does so at t = 0. */
export function projectorOf(plan) {
  const project = Stage.projectInitialVelocity().build(plan, [])
  return (field) => {
    const current = plan.velocity.past(1)
    const kept = current.slice()
    current.set(field)
    project()
    const projected = current.slice()
    current.set(kept)
    field.set(projected)
    return field
  }
}

/**
 * Takes a scheme past its start-up, and puts given solutions `{ velocity, pressure }` in place of its last two levels,
 * the older first. The plan then stands at `2 × size`.
 */
export function startFrom(plan, size: number, solutions, { project = true } = {}): void {
  const { space, velocity } = plan
  const { domain, boundaries, viscosity, density } = plan.problem.flow
  const projected = projectorOf(plan)
  takeSteps(plan, 2, size)
  const pressure = plan.pressure()
  solutions.toReversed().forEach((solution, age) => {
    const { exact } = makeProblem(Flow.make({ domain, boundaries, viscosity, density, exact: solution }))
    const level = age + 1
    const time = velocity.timeOf(level)
    const field = plan.arena.vector(space.velocity.size)
    space.velocity.interpolate(exact.velocity, time, field)
    space.velocity.constrain(field, time)
    velocity.past(level).set(project ? projected(field) : field)
    if (level <= pressure.count) space.pressure.interpolate(exact.pressure, time, pressure.past(level))
  })
}
