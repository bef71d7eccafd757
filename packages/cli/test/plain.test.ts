import { createJiti } from "jiti"
import { expect, test } from "vitest"
import { compilePlain } from "../src/config/plain.ts"

const AsyncFunction = (async () => {}).constructor
const library = { a: 1, b: 2, f: (x: number) => 10 * x }
const compiler = createJiti(import.meta.url, { fsCache: false })

async function valueOf(code: string): Promise<unknown> {
  const exports: { default?: unknown } = {}
  const load = (): unknown => library
  await AsyncFunction("exports", "jitiImport", "require", code)(exports, load, load)
  return exports.default
}

const lineOfEnd = (code: string): number => code.split("\n").findIndex((line) => line.includes("end"))

test.each([
  `import { a, b as c } from "leray"\nexport default { a, c, end: 1 }`,
  `// import { x } from "y"\n/* export */ import {\n  f,\n} from 'leray/core';\n(() => {})()\nexport default f(1) // end`,
  `import { a, b } from "leray"\nconst less = (x) => x < b\nexport default [less(a), b > a]\n// end`,
  `const text = "$& $1"\nexport default text + "end"`,
  `export default (function () { return this })() ?? "end"`,
])("plain JavaScript means what it does to the compiler, on the same lines: %j", async (source) => {
  for (const isAsync of [true, false]) {
    const code = compilePlain(source, isAsync)!
    expect(await valueOf(code)).toEqual(await valueOf(compiler.transform({ source, ts: true, async: isAsync })))
    expect(lineOfEnd(code)).toBe(lineOfEnd(source))
  }
})

test.each([
  ["a type", `const a: number = 1\nexport default a`],
  ["an enum", `enum A { b }\nexport default A.b`],
  ["type arguments", `import { f } from "leray"\nexport default f<number>(1)`],
  ["type arguments of a template", "export default String.raw<T>`a`"],
  ["type arguments without a call", `import { f } from "leray"\nconst g = f<number>\ng(1)\nexport default g`],
  ["an import of a type", `import { type Flow } from "leray"\nexport default 1`],
  ["an import of a file, which may hold only types", `import { A } from "./a"\nexport default 1`],
  ["a late import", `export default a\nimport { a } from "leray"`],
  ["a dynamic import", `export default await import("leray")`],
  ["import.meta", `export default import.meta.url`],
  ["another export", `export const a = 1\nexport default a`],
  ["a declaration as the export", `a()\nexport default function a() {}`],
  ["a name that a module is given", `const module = 1\nexport default module`],
  ["a syntax error", `export default [1 2]`],
  ["no export", `const a = 1`],
])("%s is left to the compiler", (_, source) => {
  expect(compilePlain(source, true)).toBeUndefined()
})
