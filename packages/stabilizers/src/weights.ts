// The weights of terms, kept up to date with the carrying velocity.

import { InputError, onNewTime } from "@leray/core"
import type { GroupWeights, LocalFluctuation, PointForms, Term, TermContext, Vector } from "@leray/core"
import type { CellScales, StabilizerWeight } from "./term.ts"

/** The integrals over one kind of group, with their weights. */
export interface Weighted {
  readonly forms: PointForms
  /** A weight to a power. Equal arguments give the same values. */
  weights(weight: StabilizerWeight, power?: number): GroupWeights
  /** The time of the last `carry`. */
  readonly time: number
  readonly carry: NonNullable<Term["carry"]>
}

/** τ₁ = (4ν/h² + 2|w|/h)⁻¹, with h the distance between nodes (Codina 2008, eq. 11). */
export function subscaleTime({ size, degree, speed, viscosity }: CellScales): number {
  const h = size / degree
  return 1 / ((4 * viscosity) / (h * h) + (2 * speed) / h)
}

/**
 * The same with h/degree in the viscous part. A residual's adjoint takes τ₁ν²‖Δv‖² from ν‖∇v‖², which the plain τ₁
 * does not make up for on quadratic elements, nor on skewed bilinear ones. So τ₁ is also kept so small that a quarter
 * is left in every cell.
 */
export function residualTime(cell: CellScales): number {
  const h = cell.size / cell.degree
  const coercive = (4 / 3) * cell.inverseConstant
  return 1 / (cell.viscosity * Math.max(4 * (cell.degree / h) ** 2, coercive) + (2 * cell.speed) / h)
}

/** τ₂ = ν + |w| h/2 (Codina 2008, eq. 12). */
export function subscaleViscosity({ size, degree, speed, viscosity }: CellScales): number {
  return viscosity + (speed * size) / (2 * degree)
}

/** The velocity that carries the flow: none in Stokes flow, and data in Oseen flow. */
export function carrierOf({ arena, problem, space }: TermContext): (velocity: Vector, time: number) => Vector {
  const { advection, equations } = problem
  if (equations !== "stokes" && !advection) return (velocity) => velocity
  const field = arena.vector(space.velocity.size)
  const update = advection && onNewTime([advection], (time) => space.velocity.interpolate(advection, time, field))
  return (_velocity, time) => {
    update?.(time)
    return field
  }
}

function largestOf(values: Float64Array): number {
  let largest = 0
  for (let k = 0; k < values.length; k++) largest = Math.max(largest, values[k])
  return largest
}

/** Sets up the integrals and weights of the stabilizer `owner`, for one kind of group. */
export function makeWeighted(context: TermContext, owner: string, kind: LocalFluctuation): Weighted {
  const { arena, clock, problem, space } = context
  const forms = space.toolkit.weakForms!.atPoints(kind)
  const carrier = carrierOf(context)
  const { viscosity, length } = problem
  const fixed = { degree: forms.degree, viscosity, length, meshSize: largestOf(forms.shortest) }
  const varying = { size: NaN, longest: NaN, width: NaN, speed: NaN, meanSpeed: NaN, topSpeed: NaN }
  let group = 0
  const cell = {
    // It takes an eigenvalue problem in every cell, so it is found only for a weight that reads it.
    get inverseConstant(): number {
      return forms.inverseConstants?.()[group] ?? 0
    },
    ...fixed,
    ...varying,
  }
  const all: { weight: StabilizerWeight; power: number; values: Vector; revision: number }[] = []

  function refuse(what: string): never {
    const where = `in a cell of size ${cell.size} with the speed ${cell.speed} and the viscosity ${viscosity}`
    throw new InputError({ message: `${owner}: a weight ${what} ${where}. Give one that is finite, 0 or more.` })
  }

  function weightOf(weight: (cell: CellScales) => number): number {
    try {
      return weight(cell)
    } catch (error) {
      return refuse(`threw "${error instanceof Error ? error.message : String(error)}"`)
    }
  }

  function update(entry: (typeof all)[number]): void {
    const { weight, power, values } = entry
    let changed = false
    cell.topSpeed = largestOf(forms.speeds)
    for (let k = 0; k < values.length; k++) {
      group = k
      cell.size = forms.shortest[k]
      cell.longest = forms.longest[k]
      cell.width = (forms.widths ?? forms.shortest)[k]
      cell.speed = forms.speeds[k]
      cell.meanSpeed = forms.meanSpeeds[k]
      const given = typeof weight === "number" ? weight : weightOf(weight)
      // A flow that has blown up is reported as that, by the run.
      if (!(given >= 0 && given < Infinity) && Number.isFinite(cell.topSpeed)) refuse(`is ${given}`)
      const value = power === 1 ? given : given ** power
      changed ||= value !== values[k]
      values[k] = value
    }
    if (changed) entry.revision++
  }

  let isStale = true
  const weighted = {
    forms,
    time: 0,
    weights(weight: StabilizerWeight, power = 1): GroupWeights {
      const known = all.find((it) => it.weight === weight && it.power === power)
      if (known) return known
      const entry = { weight, power, values: arena.vector(forms.speeds.length), revision: 0 }
      return all[all.push(Object.assign(entry, { uniform: typeof weight === "number" })) - 1]
    },
    carry(velocity: Vector, time: number): void {
      weighted.time = time
      if (forms.carry(carrier(velocity, time), clock.weights.derivative[0]) || isStale) all.forEach(update)
      isStale = false
    },
  }
  return weighted
}
