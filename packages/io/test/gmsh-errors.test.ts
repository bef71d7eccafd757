import { tagOf } from "@leray/core"
import fc from "fast-check"
import { expect, test } from "vitest"
import { binary40, bytesOf, handMade, parse, textOf } from "./gmsh-files.ts"

/** The message of the `InputError` for some contents, or nothing if they are read. Other errors pass. */
function messageOf(contents: string | Uint8Array): string | undefined {
  try {
    parse(contents)
  } catch (error) {
    if (tagOf(error) === "InputError") return (error as Error).message
    throw error
  }
  return undefined
}

const square = ["0 0 0", "1 0 0", "1 1 0", "0 1 0"]
const cube = [...square, "0 0 1", "1 0 1", "1 1 1", "0 1 1"]
const plate = textOf("plate-41")
const twisted = textOf("halves-40").replace(/\n3 1\n(?=\d)(?![^]*\n3 1\n)/, "\n3 4\n")

const cases: Record<string, [string | Uint8Array, RegExp]> = {
  "an empty file": ["", /^a.msh:1: The file is empty.*gmsh -2/],
  "version 1": ["$NOD\n0\n$ENDNOD\n", /^a.msh:1: MSH version 1 .*-format msh41/],
  "version 3": [plate.replace("4.1 0", "3 0"), /^a.msh:2: MSH version 3 .*-format msh41/],
  "text that claims to be binary": [plate.replace("4.1 0", "4.1 1"), /claims to be binary/],
  prisms: [bytesOf("pipe-prisms"), /^a.msh:133: Element type 6 is a prism.*leave out Recombine/],
  "third order": [bytesOf("plate-cubic"), /^a.msh, byte \d+: .*higher order.*Mesh.ElementOrder/],
  "no Physical Surface": [handMade(square, ["1 1 1 2"]), /^a.msh:13: .*add a Physical Surface/],
  "no Physical Volume": [handMade(cube, ["2 1 1 2 5"]), /^a.msh:10: .*z = constant.*add a Physical Volume/],
  "a missing node": [handMade(square, ["2 1 1 2 9"]), /^a.msh:13: This element has the node 9/],
  "a decimal comma": [handMade(square.with(1, "1,5 0 0"), []), /^a.msh:7: \$Nodes has "1,5" where a number/],
  "an infinite coordinate": [handMade(square.with(1, "1e999 0 0"), []), /^a.msh:7: .*coordinate Infinity/],
  "a tag used twice": [handMade(square, []).replace("\n2 1", "\n1 1"), /^a.msh:7: There is a node 1 already/],
  "too low a count": [handMade(square, []).replace("\n4\n", "\n3\n"), /^a.msh:9: .*counts do not match/],
  "a flat triangle": [
    handMade([...square, "0.5 0 0"], ["2 1 1 3 4", "2 1 1 5 2"]),
    /^a.msh:15: The triangle at \(0, 0\) is degenerate.*mesh it again/,
  ],
  "a repeated vertex": [handMade(square, ["3 1 1 2 3 3"]), /^a.msh:13: The quadrilateral .* is degenerate/],
  "a flat tetrahedron": [handMade(square, ["4 1 1 2 3 4"]), /^a.msh:13: The tetrahedron .* is degenerate/],
  "a dart": [handMade(square.with(2, "0.3 0.3 0"), ["3 1 1 2 3 4"]), /^a.msh:13: .* is tangled/],
  "a curved edge that crosses its cell": [
    handMade([...square, "0.5 0.9 0", "0.5 0.5 0", "0 0.5 0"], ["9 1 1 2 4 5 6 7"]),
    /^a.msh:16: .* is (tangled|degenerate)/,
  ],
  "a fold": [handMade(square, ["2 1 1 2 3", "2 1 1 2 4"]), /^a.msh:1[34]: .* overlaps a neighbour/],
  "parts that are not joined": [
    handMade([...square, "0 0 0", "1 1 0"], ["2 1 1 2 3", "2 1 5 6 4"]),
    /touches another at \(0.5, 0.5\).*Coherence/,
  ],
  "a tetrahedron on a hexahedron": [
    handMade([...cube, "0 0 2"], ["5 1 1 2 3 4 5 6 7 8", "4 1 5 6 8 9"]),
    /^a.msh:19: .*meets a hexahedron/,
  ],
  "a periodic link that is no translation": [twisted, /^a.msh:\d+: .*not a translation.*periodic: false/],
}

test.each(Object.keys(cases))("%s gets the place and the remedy", (name) => {
  expect(messageOf(cases[name][0])).toMatch(cases[name][1])
})

test("a wall without thickness is allowed if it is named", () => {
  const slit = handMade([...square, "0 0 0", "1 1 0"], ["2 1 1 2 3", "2 1 5 6 4", "1 4 1 3", "1 4 5 6"])
  expect(parse(slit).sides.map((side) => side.name)).toEqual(["4", "boundary"])
})

test("a header that promises too much is refused before anything is read", () => {
  const promise = /announces 1000000000000 nodes, which the \d+ bytes that follow cannot hold/
  expect(messageOf(plate.replace(/(\$Nodes\n\d+) \d+/, "$1 1000000000000"))).toMatch(promise)
  expect(messageOf(textOf("plate-22").replace(/\$Nodes\n\d+/, "$Nodes\n1000000000000"))).toMatch(promise)
  const binary = bytesOf("plate-41-binary")
  binary.writeBigUInt64LE(10n ** 12n, binary.indexOf("$Nodes\n") + 15)
  expect(messageOf(binary)).toMatch(promise)
})

test.each(["plate-41", "plate-41-binary", "plate-40", "plate-22", "plate-22-binary"])(
  "%s, cut short, says so",
  (name) => {
    const bytes = bytesOf(name)
    for (let length = 12; length < bytes.length - 1; length += 13) {
      expect(messageOf(bytes.subarray(0, length))).toMatch(/^a.msh(:|, byte )\d+: .*truncated/)
    }
  },
)

test("a mutated file gives a domain or an InputError", () => {
  const names = ["plate-41", "plate-41-binary", "plate-41-partitioned", "plate-40", "plate-22", "plate-22-parametric"]
  const others = ["plate-mixed", "pipe-41", "pipe-incomplete", "halves-22", "halves-torus"]
  const files = [...[...names, ...others].map(bytesOf), binary40(textOf("halves-40"), true)]
  const word = fc.constantFrom("0", "1", "2", "3", "7", "-1", "15", "1e300", "4294967296", "nan", "$", "\n", "")
  const edit = fc.record({ kind: fc.nat(3), at: fc.noBias(fc.nat(1e6)), byte: fc.nat(255), word })
  const outcomes = { read: 0, refused: 0 }
  const property = fc.property(
    fc.constantFrom(...files),
    fc.array(edit, { minLength: 1, maxLength: 3 }),
    (file, edits) => {
      let text = file.toString("latin1")
      for (const { kind, at, byte, word: other } of edits) {
        const [head, tail] = [text.slice(0, at % text.length), text.slice(at % text.length)]
        if (kind === 0) text = head + String.fromCharCode(byte) + tail.slice(1)
        else if (kind === 1) text = head + tail.replace(/(?<=\s)\S+/, () => other)
        else if (kind === 2) text = head + tail.slice(byte)
        else text = head + tail.replace(/\n.*/, "$&$&")
      }
      const message = messageOf(Buffer.from(text, "latin1"))
      outcomes[message ? "refused" : "read"]++
      if (message) expect(message).toMatch(/^a.msh(:|, byte )\d+: [ -~]{20,400}$/)
    },
  )
  fc.assert(property, { seed: 22, numRuns: 2000 })
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(50)
})
