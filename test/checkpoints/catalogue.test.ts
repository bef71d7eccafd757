import { catalogue, findSpace } from "leray"
import { expect, it } from "vitest"
import { prepareScheme } from "../../packages/conformance/src/scheme/suite.ts"

it("the suite stops and resumes every scheme of the catalogue, on each of its spaces, and changes its units", () => {
  const without = catalogue.flatMap(({ id, spaces, make }) =>
    spaces.flatMap((space) => {
      const names = prepareScheme(make(findSpace(space)), { quick: true }).checks.map(({ name }) => name)
      const has = (kind) => names.includes(kind) || names.includes(`scalar-${kind}`)
      return ["resume", "scaling"].filter((kind) => !has(kind)).map((kind) => `${id} on ${space}: ${kind}`)
    }),
  )
  expect(without).toEqual([])
})
