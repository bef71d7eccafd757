import { makeArena, type Indices, type Vector } from "@leray/kernels"
import { afterAll, describe, expect, test } from "vitest"
import { cellsModule } from "../src/generated/cells.ts"
import { femModule } from "../src/generated/fem.ts"
import { distance, random } from "./support.ts"

const arena = makeArena()
const kernels = arena.kernels(femModule)
afterAll(() => arena.release())

function noise(length: number): Vector {
  const vector = arena.vector(length)
  vector.set(vector.map(random))
  return vector
}

function picks(length: number, below: number): Indices {
  const list = arena.indices(length)
  list.set(list.map(() => Math.abs(random()) * below))
  return list
}

const at = (...arrays: (Vector | Indices)[]): number[] => arrays.map((array) => array.byteOffset)
const call = (kernel: (...args: number[]) => unknown, args: number[]): unknown => kernel(...args)

describe("each kernel equals its plain version", () => {
  test.each([0, 1, 6, 7])("gather and scatter of %i entries", (count) => {
    const source = noise(20)
    const places = picks(count, 20)
    const out = arena.vector(count + 1)
    call(kernels.gather, [...at(out, source, places), 0, count])
    expect([...out]).toEqual([...Array.from(places, (place) => source[place]), 0])

    const target = noise(20)
    const wanted = target.slice()
    places.forEach((place, k) => (wanted[place] = source[k]))
    call(kernels.scatter, [...at(target, source, places), 0, count])
    expect([...target]).toEqual([...wanted])
  })

  test.each([0, 1])("gatherSum (adding: %i)", (adding) => {
    const [out, x, y, z] = [9, 20, 20, 20].map(noise)
    const places = picks(9, 20)
    const sum = (k: number): number => 2 * x[places[k]] - 3 * y[places[k]] + 5 * z[places[k]]
    const wanted = out.map((old, k) => (k < 2 || k > 7 ? old : adding * old + sum(k)))
    call(kernels.gatherSum, [out.byteOffset, adding, places.byteOffset, 2, ...at(x), -3, ...at(y), 5, ...at(z), 2, 8])
    expect([...out]).toEqual([...wanted])
  })

  test.each([2, 3])("largestSum of width %i", (width) => {
    const u = noise(9 * width)
    const weights = noise(9 * width)
    const sums = Array<number>(9).fill(0)
    u.forEach((value, k) => (sums[Math.floor(k / width)] += Math.abs(value) * weights[k]))
    expect(call(kernels.largestSum, [...at(u, weights), 9, width])).toBe(Math.max(...sums))
  })

  test.each([1, 2, 3])("spread of width %i", (width) => {
    const [cells, nodes, points] = [4, 3, 5]
    const out = noise(7 * width)
    const cellNodes = picks(cells * nodes, 7)
    const basis = noise(points * nodes)
    const samples = noise(cells * points * width)
    const wanted = out.slice()
    samples.forEach((sample, k) => {
      const point = Math.floor(k / width)
      for (let i = 0; i < nodes; i++) {
        const node = cellNodes[Math.floor(point / points) * nodes + i]
        wanted[node * width + (k % width)] += basis[(point % points) * nodes + i] * sample
      }
    })
    call(kernels.spread, [...at(out, cellNodes, basis, samples), cells, nodes, points, width])
    expect(distance(out, wanted)).toBeLessThan(1e-14)
  })

  test.each([
    [2, 3],
    [2, 6],
    [3, 4],
    [3, 10],
  ])("convect in %i dimensions with %i nodes", (dimension, nodes) => {
    const cells = 3
    const entries = nodes * nodes
    const modes = nodes * dimension
    const values = noise(50)
    const slots = picks(cells * entries, 50)
    const cellNodes = picks(cells * nodes, 11)
    const length = 1 + dimension ** 2
    const maps = noise(cells * length)
    const tensor = noise((entries + 12) * modes)
    const w = noise(11 * dimension)
    const wanted = values.slice()
    slots.forEach((slot, k) => {
      const cell = Math.floor(k / entries)
      const entry = k % entries
      for (let mode = 0; mode < modes; mode++) {
        const node = cellNodes[cell * nodes + Math.floor(mode / dimension)]
        for (let b = 0; b < dimension; b++) {
          const metric = maps[cell * length] * maps[cell * length + 1 + (mode % dimension) * dimension + b]
          const speed = metric * w[node * dimension + b]
          wanted[slot] += speed * tensor[(Math.floor(entry / 12) * modes + mode) * 12 + (entry % 12)]
        }
      }
    })
    const runs = arena.indices(4)
    runs.set([2, 3, 0, 2])
    const addresses = at(values, slots, cellNodes, maps, tensor, w)
    const rest = [nodes, dimension, entries, ...at(runs, noise(entries + 12 + modes + 1)), 0, 2]
    call(arena.kernels(cellsModule).convect, [...addresses, ...rest])
    expect(distance(values, wanted)).toBeLessThan(1e-13)
  })
})
