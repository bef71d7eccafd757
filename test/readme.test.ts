import { existsSync, readFileSync } from "node:fs"
import { dirname, join } from "node:path"
import { expect, it } from "vitest"
import { pages } from "./docs/blocks.ts"

const read = (path) => readFileSync(path, "utf8")

it("the README's example is the config that npm start runs, in at most 15 lines", () => {
  const example = /```ts\n(.*?)```/s.exec(read("README.md"))[1]
  expect(example).toBe(read("pipelines/cavity.ts"))
  expect(example.trimEnd().split("\n").length).toBeLessThanOrEqual(15)
})

it("every link between pages leads to a file", () => {
  const broken = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#\s]+\.\w+|[^)#\s]+\/)[#)]/g)]
      .filter(([, target]) => !existsSync(join(dirname(page), target)))
      .map(([, target]) => `${page}: ${target}`),
  )
  expect(broken).toEqual([])
})
