import { readFileSync } from "node:fs"
import { fileURLToPath } from "node:url"
import { Boundary, Domain, Flow, Scheme, Stage, Time, Fem, parseGmsh } from "leray"
import { expect, it } from "vitest"
import { readMessages } from "../tools/errors/messages.ts"
import { errorsPage } from "../tools/errors/page.ts"
import { faultsOf } from "../tools/errors/remedies.ts"
import { cavity } from "./checkpoints/support.ts"
import { run, schemeOf } from "./support/runs.ts"

const survey = readMessages(fileURLToPath(new URL("..", import.meta.url)))
const { messages } = survey

it("every message can be read from the source, and has a remedy", () => {
  expect(faultsOf(survey)).toEqual([])
})

it.each([
  "There is no file ‹file›.",
  "There is no file ‹file›.‹nearest name›",
  "There is no file ‹file›. [Make it first.]",
  "It has no side ‹name›. ‹Its sides are sides. | It has no sides.›",
])("a remedy that may be absent is none: %s", (text) => {
  expect(faultsOf({ messages: [{ kind: "InputError", owner: "io", text }], unread: [] })).toHaveLength(1)
})

it("docs/errors.md is what `npm run errors` writes", () => {
  expect(readFileSync(new URL("../docs/errors.md", import.meta.url), "utf8")).toBe(errorsPage(messages))
})

/** Whether a message holds the fixed words of a listed text, in their order, and they are a good part of it. */
function fits(message, { text }) {
  const pieces = text.split(/‹.*?›|\[(?:[^[\]]|\[.*?\])*\]/).map((piece) => piece.trim())
  const pattern = pieces.map((piece) => piece.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&")).join(".*")
  return pieces.join("").length > message.length / 6 && new RegExp(pattern, "s").test(message)
}

const walls = { viscosity: 1, otherwise: Boundary.wall() }

it.each([
  ["an option", () => Domain.box({ size: [1, 1], cells: [4, 4], periodc: [] })],
  ["a side", () => Flow.make({ domain: Domain.box({ size: [1, 1], cells: [4, 4] }), viscosity: 1 })],
  ["a mesh file", () => parseGmsh(Buffer.from("$MeshFormat\n3.0 0 8\n$EndMeshFormat\n"), "a.msh")],
  ["a function", () => run({ flow: cavity("mac", { initial: () => [NaN, 0] }), until: 1 })],
  [
    "an order of stages",
    () => Scheme.check(Scheme.on(Fem.p2p1()).pipe(Scheme.time(Time.bdf(2)), Scheme.step(Stage.project()))),
  ],
  ["a space", () => run({ flow: cavity("mac", {}, 6), scheme: schemeOf("chorin", "wavelet"), until: 1 })],
  ["a blow-up", () => run({ flow: cavity("mac", { viscosity: 1 }), dt: 0.1, until: 9 })],
  [
    "memory",
    () => run({ flow: Flow.make({ ...walls, domain: Domain.box({ size: [1, 1], cells: [1e5, 1e5] }) }), until: 1 }),
  ],
])("the message about %s is listed", async (_, action) => {
  const { message } = await (async () => action())().then(expect.unreachable, (error) => error.cause ?? error)
  expect(
    messages.some((listed) => fits(message, listed)),
    message,
  ).toBe(true)
})
