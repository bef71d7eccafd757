// A checkpoint knows its scheme by the labels of the parts, and its state by name. Both are in the format, so a default
// that changes, or a state that is renamed or resized, breaks the checkpoints of earlier releases. This test notices.
// Renew the list with `vitest -u` for a new scheme or new state. Any other change needs a new format; see CONTRIBUTING.md.

import { join } from "node:path"
import { expect, it } from "vitest"
import { Boundary, catalogue, Checkpoints, Domain, findSpace, Flow, Scalar, Scheme, Simulation } from "leray"
import { cavity, headerOf, runUpTo, scratch } from "./support.ts"

const periodic = Domain.box({ size: [1, 1], cells: [8, 8], periodic: ["x", "y"] })
const wave = ({ x, y }) => Math.sin(2 * Math.PI * x) * Math.sin(2 * Math.PI * y)
const dye = { diffusivity: 0.01, initial: wave }
const walled = { dye: { ...dye, otherwise: Scalar.value(0) } }
const transport = { equations: "transport", advection: [1, 0] }
const fluids = {
  outer: { density: 10, viscosity: 0.01 },
  inner: { density: 1, viscosity: 0.01 },
  surfaceTension: 0.1,
  levelSet: ({ x, y }) => Math.hypot(x - 0.5, y - 0.5) - 0.3,
}
const { domain } = cavity("mac")

/** A scheme gets the first of these that it takes. */
const flows = [
  cavity("mac", { scalars: walled }),
  cavity("mac"),
  cavity("mac", { equations: "stokes" }),
  Flow.make({ domain: periodic, viscosity: 0.01, force: ({ y }) => [Math.sin(2 * Math.PI * y), 0] }),
  Flow.make({ domain, ...transport, scalars: walled }),
  Flow.make({ domain: periodic, ...transport, scalars: { dye } }),
  Flow.make({ domain, fluids, gravity: [0, -1], otherwise: Boundary.wall() }),
]

async function contentsOf({ id, spaces: [space], make }) {
  const scheme = make(findSpace(space))
  const flow = flows.find((it) => Scheme.objections(scheme, it).length === 0)
  const isSteady = scheme.parts.some((part) => part.time?.formula.steady)
  const times = isSteady ? { until: { steady: 1e-13 } } : { dt: 0.01, until: 1 }
  const folder = scratch()
  const exit = await runUpTo(Simulation.make({ flow, scheme, ...times }), 4, Checkpoints.folder(folder))
  const { identity, clock, arrays } = headerOf(join(folder, "checkpoint.leray"))
  expect(clock.steps, `${id}: ${exit}`).toBeGreaterThan(0)
  const facts = Object.entries(identity.scheme).filter(([key, label]) => key !== "scheme" && label !== "unused")
  // What solvers keep may be dropped, and a history's level is there only once it has been used.
  const lasting = arrays.filter(({ name }) => !/^solver\/|^history\/.*\/\d+$/.test(name))
  const layoutOf = (name) =>
    arrays.find((it) => it.layout && [name, `${name}/0`, `${name}/1`].includes(it.name))?.layout
  const state = lasting.map(({ name, length }) => `${name} [${layoutOf(name) ?? length}]`)
  return [identity.scheme.scheme, ...facts.map((fact) => fact.join(": ")), ...state]
}

it("every scheme of the catalogue keeps the labels and the state that format 1 has for it", async () => {
  const all = []
  for (const entry of catalogue.toSorted((a, b) => (a.id < b.id ? -1 : 1))) all.push(await contentsOf(entry))
  const isOfRun = (line) => line.startsWith("values/run/")
  const ofRun = ["The run loop", ...new Set(all.flat().filter(isOfRun).toSorted())]
  const lists = [ofRun, ...all.map((lines) => lines.filter((line) => !isOfRun(line)))]
  await expect(lists.map((lines) => `${lines.join("\n  ")}\n`).join("\n")).toMatchFileSnapshot("format-1/contents.txt")
})
