// The files of a plugin's package. Its sources are in this package's folder `templates`.

import { readdirSync, readFileSync } from "node:fs"
import { createRequire } from "node:module"
import { dirname, join } from "node:path"
import { contractVersion } from "@leray/core"
import { fillIn, namesOf, type Names } from "./names.ts"

/** For each kind: what the part is, and how a scheme takes it. */
export const kinds = {
  space: { what: "A space", use: "Schemes.macRk3(myPart())" },
  operator: { what: "An operator", use: "Schemes.vanKan(Mac.grid()).pipe(Scheme.operator(myPart()))" },
  poisson: { what: "A Poisson solver", use: "Schemes.vanKan(Mac.grid()).pipe(Scheme.poisson(myPart()))" },
  integrator: { what: "A time formula", use: "Schemes.vanKan(Mac.grid()).pipe(Scheme.time(myPart()))" },
  stabilizer: { what: "A stabilizer", use: "Schemes.bdf2Coupled(Fem.p1p1()).pipe(Scheme.stabilizer(myPart()))" },
  stage: {
    what: "A stage",
    use: `Schemes.vanKan(Mac.grid()).pipe(
    Scheme.step(Stage.predictVelocity(), Stage.solvePressureIncrement(), Stage.correctVelocity(), myPart()),
  )`,
  },
} as const

/** A kind of plugin that there is a template of. */
export type Kind = keyof typeof kinds

/** A path in the folder of templates. */
export function templatePath(...path: readonly string[]): string {
  return join(dirname(createRequire(import.meta.url).resolve("@leray/cli/package.json")), "templates", ...path)
}

const json = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`

function manifest(kind: Kind, version: string): string {
  return json({
    name: "my-package",
    version: "0.1.0",
    description: `${kinds[kind].what} for Leray`,
    keywords: ["leray-plugin", kind],
    type: "module",
    sideEffects: false,
    engines: { node: ">=20.19" },
    exports: { ".": { types: "./dist/index.d.ts", default: "./dist/index.js" }, "./package.json": "./package.json" },
    files: ["dist", "src"],
    leray: { contract: contractVersion, catalogue: "./dist/catalogue.js" },
    scripts: { build: "tsc", test: "vitest run", prepack: "tsc" },
    peerDependencies: { leray: `^${version}` },
    devDependencies: { typescript: "~6.0.2", vitest: "^4.1.0" },
  })
}

const compilerOptions = {
  target: "ES2023",
  module: "NodeNext",
  strict: true,
  skipLibCheck: true,
  rewriteRelativeImportExtensions: true,
  declaration: true,
  sourceMap: true,
  rootDir: "src",
  outDir: "dist",
}

function readme(kind: Kind): string {
  const { what, use } = kinds[kind]
  const used = [...use.matchAll(/\b([A-Z]\w+)\./g)].map((match) => match[1])
  return `# my-package

${what} for Leray, the solver of incompressible flow. After \`npm install leray my-package\`, save this as
\`vortices.ts\` and start it with \`npx leray run vortices.ts\`:

\`\`\`ts
import { ${[...new Set(["Domain", "Flow", "Monitor", "Simulation", ...used])].sort().join(", ")} } from "leray"
import { myPart } from "my-package"

export default Simulation.make({
  flow: Flow.make({
    domain: Domain.box({ size: [2 * Math.PI, 2 * Math.PI], cells: [40, 40], periodic: ["x", "y"] }),
    viscosity: 0.1,
    initial: ({ x, y }) => [Math.sin(x) * Math.cos(y), -Math.cos(x) * Math.sin(y)],
  }),
  scheme: ${use},
  until: 1,
  monitors: { energy: Monitor.energy() },
})
\`\`\`

The energy of these vortices is exp(−4νt)/4, or 0.168 at the end. The package also brings a scheme, which the command
finds by itself:

\`\`\`sh
npx leray explain my-package
npx leray conform my-package
npx leray run vortices.ts --scheme my-part
\`\`\`

## Working on it

| File | Holds |
| --- | --- |
| \`src/index.ts\` | The part |
| \`src/catalogue.ts\` | An example of the part, and a scheme with the claims that it must meet |
| \`test/conformance.test.ts\` | The test, which measures both |

\`\`\`sh
npm install
npm test
npm run build
npm publish
\`\`\`

Before you publish, choose a licence and name it in package.json.
`
}

/** The names and the files of a new plugin in `folder`, for this version of Leray. */
export function pluginFiles(folder: string, kind: Kind, version: string): { names: Names; files: Map<string, string> } {
  const read = (...path: string[]): string => readFileSync(templatePath(...path), "utf8")
  const sources = readdirSync(templatePath(kind, "src")).map((name) => [`src/${name}`, read(kind, "src", name)])
  const code = [read(kind, "src", "index.ts"), read(kind, "src", "catalogue.ts")].join("\n")
  const names = namesOf(folder, code.replace(/\/\/.*|\/\*[^]*?\*\/|".*?"/g, ""))
  const templates = [
    ["package.json", manifest(kind, version)],
    ["tsconfig.json", json({ compilerOptions, include: ["src"] })],
    [".gitignore", "node_modules/\ndist/\nresults/\n"],
    ["README.md", readme(kind)],
    ...sources,
    ["test/conformance.test.ts", read("conformance.test.ts")],
  ]
  return { names, files: new Map(templates.map(([path, text]) => [path, fillIn(text, names)])) }
}
