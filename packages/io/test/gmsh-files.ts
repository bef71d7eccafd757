import { readFileSync } from "node:fs"
import type { Mesh, MeshDomain } from "@leray/core"
import { parseGmsh } from "../src/index.ts"

/** The bytes of a file in `meshes`. */
export const bytesOf = (name: string): Buffer => readFileSync(new URL(`meshes/${name}.msh`, import.meta.url))

/** The text of a file in `meshes`. */
export const textOf = (name: string): string => bytesOf(name).toString()

/** The domain of some contents, under the name "a.msh". */
export const parse = (contents: string | Uint8Array): MeshDomain => parseGmsh(Buffer.from(contents), "a.msh")

/** The mesh of a file in `meshes`. */
export const meshOf = (name: string): Mesh => parse(bytesOf(name)).mesh

/** A mesh with its coordinates in single precision, since text holds a digit less than binary. */
export function rounded(mesh: Mesh): unknown {
  const round = (list: Float64Array | undefined) => list && Float32Array.from(list, (x) => x + 1)
  return { ...mesh, points: round(mesh.points), blocks: mesh.blocks.map((it) => ({ ...it, curved: round(it.curved) })) }
}

/** Rewrites the records of a section of MSH 2 text, each a list of words. */
export function editRecords(text: string, section: string, edit: (records: string[][]) => string[][]): string {
  return text.replace(new RegExp(`(?<=\\$${section}\\n)\\d+\\n([^$]*)`), (_, body: string) => {
    const lines = body.trim().split("\n")
    const records = edit(lines.map((line) => line.split(" ")))
    return `${records.length}\n${records.map((record) => record.join(" ")).join("\n")}\n`
  })
}

/** MSH 2 text of some nodes, numbered from 1, and of elements given as "type group nodes…". */
export function handMade(nodes: readonly string[], elements: readonly string[]): string {
  const nodeLines = nodes.map((node, k) => `${k + 1} ${node}`)
  const elementLines = elements.map((element, k) => `${k + 1} ${element.replace(" ", " 1 ")}`)
  const lines = ["$MeshFormat", "2.2 0 8", "$EndMeshFormat", "$Nodes", nodes.length, nodeLines, "$EndNodes"]
  return [...lines, "$Elements", elements.length, elementLines, "$EndElements", ""].flat().join("\n")
}

/** MSH 4.0 text in binary, which only Gmsh 4.0 and 4.1 wrote. It takes points, lines and triangles of first order. */
export function binary40(text: string, littleEndian: boolean): Buffer {
  const out: Uint8Array[] = []
  let words: string[] = []

  /** Writes an int, an unsigned long or a double for each letter, and gives the last. */
  function copy(kinds: string): number {
    let value = 0
    for (const kind of kinds) {
      value = Number(words.shift())
      const view = new DataView(new ArrayBuffer(kind === "i" ? 4 : 8))
      if (kind === "i") view.setInt32(0, value, littleEndian)
      else if (kind === "l") view.setBigInt64(0, BigInt(value), littleEndian)
      else view.setFloat64(0, value, littleEndian)
      out.push(new Uint8Array(view.buffer))
    }
    return value
  }

  function blocks(record: () => string): void {
    const count = copy("l")
    copy("l")
    for (let block = 0; block < count; block++) copy(record().repeat(copy("iiil")))
  }

  const writers: Record<string, () => void> = {
    MeshFormat() {
      out.push(Buffer.from("4 1 8\n"))
      words = ["1"]
      copy("i")
    },
    Entities() {
      for (const [dimension, count] of [0, 1, 2, 3].map(() => copy("l")).entries()) {
        for (let k = 0; k < count; k++) {
          copy("i".repeat(copy("iddddddl")))
          if (dimension > 0) copy("i".repeat(copy("l")))
        }
      }
    },
    Nodes: () => blocks(() => "iddd"),
    Elements: () => blocks(() => "i".repeat(2 + Number(words[1]))),
    Periodic() {
      for (let left = copy("i"); left > 0; left--) {
        copy("iii")
        if (words[0] === "Affine") {
          words[0] = "-1"
          copy(`l${"d".repeat(16)}`)
        }
        copy("ii".repeat(copy("l")))
      }
    },
  }
  for (const [, name, body] of text.matchAll(/\$(\w+)\n([^$]*)\n\$End\w+/g)) {
    out.push(Buffer.from(`$${name}\n`))
    words = body.trim().split(/\s+/)
    if (name in writers) writers[name]()
    else out.push(Buffer.from(body))
    out.push(Buffer.from(`\n$End${name}\n`))
  }
  return Buffer.concat(out)
}
