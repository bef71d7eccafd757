import { decode } from "fast-png"
import { expect, it } from "vitest"
import { diagramFigure } from "../src/diagram.ts"

function diagramOf(count, entries) {
  const axis = (title) => ({ title, count, bands: [0, count / 2].map((start) => ({ start, label: `from ${start}` })) })
  const values = new Float64Array(count * count)
  for (const [i, j, value] of entries) values[i + count * j] = value
  return { name: "sizes", caption: "a < b", quantity: "size", x: axis("across"), y: axis("up"), values }
}

/** The palette index of each pixel of the plot. */
const pixelsOf = (svg) => decode(Buffer.from(/base64,([^"]+)/.exec(svg)[1], "base64")).data

it("colours values by their logarithm, with y upward, and names the bands and decades", () => {
  const svg = diagramFigure(
    diagramOf(2, [
      [0, 0, 1],
      [1, 0, 1e-2],
      [1, 1, 1e-4],
    ]),
    "Title",
  )
  const pixels = pixelsOf(svg)
  const corners = [839 * 840, 840 * 840 - 1, 839, 0].map((k) => pixels[k])
  expect(corners.slice(1, 3)).toEqual([Math.round(corners[0] / 2), 0])
  expect(corners[3]).toBe(corners[0] + 1)
  for (const words of ["from 1", "1e−4", "1e0", "a &#60; b"]) expect(svg).toContain(words)
})

it("shows a lone value of a table that is finer than the picture, and draws an empty one", () => {
  expect(new Set(pixelsOf(diagramFigure(diagramOf(2000, [[1001, 77, 3]]), "Title"))).size).toBe(2)
  expect(diagramFigure(diagramOf(4, []), "Title")).not.toMatch(/NaN|Infinity/)
})
