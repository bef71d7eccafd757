import { fileURLToPath } from "node:url"
import { defineConfig } from "vitest/config"

const packages = fileURLToPath(new URL("packages", import.meta.url))

/** Tests import the sources, so an edit needs no build. Tests of the command start the built one. */
const alias = [
  { find: /^leray$/, replacement: `${packages}/leray/src/index.ts` },
  { find: /^leray\/(\w+)$/, replacement: `${packages}/leray/src/$1.ts` },
  { find: /^@leray\/([\w-]+)$/, replacement: `${packages}/$1/src/index.ts` },
  { find: /^@leray\/([\w-]+)\/(\w+)$/, replacement: `${packages}/$1/src/$2.ts` },
]

const tier = (name: string, suffix: string, minutes: number) => ({
  resolve: { alias },
  test: {
    name,
    include: [`packages/*/test/**/*.${suffix}.ts`, `test/**/*.${suffix}.ts`],
    exclude: suffix === "test" ? ["**/*.full.test.ts", "**/*.validate.test.ts"] : [],
    testTimeout: minutes * 60_000,
    hookTimeout: minutes * 60_000,
    isolate: false,
    // The test workers already fill the cores. Tests of threads ask for them.
    env: { LERAY_THREADS: "1" },
  },
})

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [tier("quick", "test", 3), tier("full", "full.test", 20), tier("validate", "validate.test", 180)],
  },
})
