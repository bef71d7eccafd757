// One step of a plan, linearized about its present state: J v = (S(x + εv) − S(x − εv)) / 2ε. The state x is all that
// the scheme has declared, so the scheme's own code is what is analysed.

import type { History, SampledFields } from "@leray/core"
import type { EndedRun } from "@leray/pipeline"

/** The derivative of a step. Its vectors hold a disturbance of the whole state. */
export interface LinearStep {
  readonly length: number
  /** Sets the size of the step. */
  resize(step: number): void
  /** A disturbance that noise in the velocity and the scalars leaves after a few steps. */
  noise(): Float64Array
  apply(disturbance: Float64Array): Float64Array
  /** The norm of the part that is the newest velocity and scalars. */
  visibleNorm(disturbance: Float64Array): number
  /** A disturbance as fields, whose largest entry is about 1. */
  fieldsOf(disturbance: Float64Array): SampledFields
}

type Saved = ReturnType<EndedRun["plan"]["state"]["save"]>[number]

/** A step is nearly quadratic in the state, so the central difference allows an ε far above the solvers' tolerances. */
const relativeSize = 1e-4

const largest = (values: Float64Array): number => values.reduce((top, value) => Math.max(top, Math.abs(value)), 0)

function contentsOf(array: Saved): Float64Array {
  const values = new Float64Array(array.length)
  array.read(0, values)
  return values
}

const holding = (array: Saved, values: Float64Array): Saved => ({
  ...array,
  read: (offset, out) => out.set(values.subarray(offset, offset + out.length)),
})

/** Level 0 is stale between steps, and the run loop's and the solvers' own numbers are no part of the scheme. */
const isDisturbed = ({ name, layout }: Saved): boolean =>
  layout ? !/^history\/.*\/0$/.test(name) : name.startsWith("values/") && !name.startsWith("values/run/")

/** Linearizes the step of a plan, whose last steps must have had the size `givenStep`. `speed` is a typical one. */
export function linearize({ plan, look }: EndedRun, givenStep: number, speed: number): LinearStep {
  const { state, clock, space } = plan
  const stood = clock.save()
  const base = state.save().map((array) => ({ array, values: contentsOf(array) }))
  const visible: History[] = [plan.velocity, ...plan.scalars.map(({ field }) => field)]
  let length = 0
  const blocks = base
    .filter(({ array }) => isDisturbed(array))
    .map(({ array, values }) => {
      const isVisible = visible.some(({ name }) => array.name === `history/${name}/1`)
      length += array.length
      return { array, values, isVisible, start: length - array.length, scale: speed, work: values.slice() }
    })
  const partOf = (vector: Float64Array, { start, values }: (typeof blocks)[number]): Float64Array =>
    vector.subarray(start, start + values.length)
  let step = givenStep
  let fixed: Saved[] = []
  let tick = stood.tick
  let isSound = true

  function resize(size: number): void {
    step = size
    const stretched = (time: number): number => stood.time - ((stood.time - time) * step) / givenStep
    const timesOf = new Set([...state.histories.keys()].map((name) => `history/${name}`))
    fixed = base
      .filter(({ array }) => !isDisturbed(array))
      .map(({ array, values }) =>
        holding(array, timesOf.has(array.name) ? values.map((it, k) => (k > 0 ? stretched(it) : it)) : values),
      )
  }

  /** Sets the state to weight × base + size × disturbance. */
  function load(disturbance: Float64Array, size: number, weight = 1): void {
    for (const { values, work, start, scale } of blocks) {
      for (let i = 0; i < work.length; i++) work[i] = weight * values[i] + size * scale * disturbance[start + i]
    }
    state.commit()
    // Solvers keep their factors, unless a step has failed and may have spoilt them.
    const kept = isSound ? fixed.filter(({ name }) => !name.startsWith("solver/")) : fixed
    state.restore([...kept, ...blocks.map(({ array, work }) => holding(array, work))])
    // Parts remember by the tick what they have computed, so no tick may come twice.
    tick = Math.max(tick, clock.tick) + 1
    clock.restore({ ...stood, tick, sizes: stood.sizes.map((it) => (it * step) / givenStep) })
  }

  function apply(disturbance: Float64Array): Float64Array {
    const size = relativeSize / (largest(disturbance) || 1)
    const result = new Float64Array(length)
    for (const sign of [1, -1]) {
      load(disturbance, sign * size)
      isSound = false
      plan.step(step)
      const after = new Map(state.save().map((array) => [array.name, array]))
      for (const { array, work, start, scale } of blocks) {
        after.get(array.name)!.read(0, work)
        for (let i = 0; i < work.length; i++) result[start + i] += (sign * work[i]) / (2 * size * scale)
      }
      isSound = Number.isFinite(largest(result))
    }
    return result
  }

  /** Seeded noise in the unknowns of every history but the pressures, which the steps then disturb. */
  const seed = new Float64Array(length)
  let random = 1
  for (const { name, layout } of state.histories.values()) {
    if (layout === space.pressure && !visible.some((it) => it.name === name)) continue
    const [packed, field] = [layout.unknowns.count, layout.size].map((count) => plan.arena.vector(count))
    for (let i = 0; i < packed.length; i++) packed[i] = (random = (48_271 * random) % 2_147_483_647) / 2 ** 30 - 1
    layout.unknowns.unpackField(packed, field)
    for (const block of blocks.filter(({ array }) => array.name.startsWith(`history/${name}/`))) {
      if (layout.reader.components === 1) block.scale = largest(block.values) || 1
      if (layout.canonical) layout.canonical.pack(field, 0, partOf(seed, block))
      else partOf(seed, block).set(field)
    }
  }

  resize(givenStep)
  // No array may swamp the others merely by its units.
  const response = apply(seed)
  for (const block of blocks) {
    const factor = Math.max(1, largest(partOf(response, block)))
    block.scale *= factor
    partOf(seed, block).forEach((value, i, part) => (part[i] = value / factor))
  }

  return {
    length,
    resize,
    apply,
    noise: () => apply(apply(apply(seed))),
    visibleNorm(disturbance) {
      const parts = blocks.filter(({ isVisible }) => isVisible).map((block) => partOf(disturbance, block))
      return Math.sqrt(parts.reduce((sum, part) => part.reduce((total, value) => total + value * value, sum), 0))
    },
    fieldsOf(disturbance) {
      const sizes = blocks.filter(({ isVisible }) => isVisible).map((it) => it.scale * largest(partOf(disturbance, it)))
      load(disturbance, 1 / (Math.max(...sizes) || 1), 0)
      return look()
    },
  }
}
