import type { Box, Field } from "@leray/core"
import FFT from "fft.js"

/** How the kinetic energy is spread over the wave numbers of the periodic axes. */
export interface EnergySpectrum {
  /** The centres of the shells: multiples of the least wave number, from 0. */
  readonly wavenumbers: readonly number[]
  /** E(k). Its sum, times the shells' width, is the mean of ½|u|². */
  readonly energies: readonly number[]
}

/** Transforms all lines along an axis. Real and imaginary parts alternate. */
function transformAxis(values: Float64Array, count: number, stride: number): void {
  const fft = new FFT(count)
  const [line, modes] = [0, 1].map(() => new Float64Array(2 * count))
  for (let block = 0; block < values.length; block += 2 * count * stride) {
    for (let first = block; first < block + 2 * stride; first += 2) {
      for (let i = 0; i < 2 * count; i++) line[i] = values[first + 2 * (i >> 1) * stride + (i & 1)]
      fft.transform(modes, line)
      for (let i = 0; i < 2 * count; i++) values[first + 2 * (i >> 1) * stride + (i & 1)] = modes[i] / count
    }
  }
}

/**
 * The spectrum of a velocity, averaged over the axes that are not periodic. Each component is read where a staggered
 * grid has it, on as many points as the next power of two of the cells.
 */
export function energySpectrum(box: Box, velocity: Pick<Field<number[]>, "at">): EnergySpectrum {
  const { cells, origin, size, periodic } = box
  const counts = cells.map((count, axis) => (periodic[axis] ? 2 ** Math.max(1, Math.ceil(Math.log2(count))) : count))
  const strides = counts.map((_, axis) => counts.slice(0, axis).reduce((product, count) => product * count, 1))
  const total = strides.at(-1)! * counts.at(-1)!
  const lines = counts.reduce((product, count, axis) => product * (periodic[axis] ? 1 : count), 1)
  const width = (2 * Math.PI) / Math.max(...size.filter((_, axis) => periodic[axis]))
  const indexOf = (place: number, axis: number): number => Math.floor(place / strides[axis]) % counts[axis]

  function shellOf(place: number): number {
    const waves = counts.map((count, axis) => {
      const index = periodic[axis] ? indexOf(place, axis) : 0
      return (2 * Math.PI * Math.min(index, count - index)) / size[axis]
    })
    return Math.round(Math.hypot(...waves) / width)
  }

  const sums: number[] = []
  const values = new Float64Array(2 * total)
  for (let component = 0; component < box.dimension; component++) {
    const shifts = counts.map((_, axis) => (axis === component && periodic[axis] ? 0 : 0.5))
    for (let place = 0; place < total; place++) {
      const point = counts.map(
        (count, axis) => origin[axis] + (size[axis] * (indexOf(place, axis) + shifts[axis])) / count,
      )
      values[2 * place] = velocity.at(point)[component]
      values[2 * place + 1] = 0
    }
    counts.forEach((count, axis) => periodic[axis] && transformAxis(values, count, strides[axis]))
    for (let place = 0; place < total; place++) {
      const shell = shellOf(place)
      sums[shell] = (sums[shell] ?? 0) + (values[2 * place] ** 2 + values[2 * place + 1] ** 2) / 2
    }
  }
  const energies = Array.from(sums, (sum = 0) => sum / lines / width)
  return { wavenumbers: energies.map((_, shell) => shell * width), energies }
}
