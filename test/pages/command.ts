import { spawn } from "node:child_process"
import { once } from "node:events"
import { readFileSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { text } from "node:stream/consumers"
import { fileURLToPath } from "node:url"
import { pageIn } from "@leray/report"

export const bin = fileURLToPath(new URL("../../packages/leray/bin/leray.js", import.meta.url))

/** Runs the built command in a folder. */
export async function leray(folder, line) {
  const child = spawn(process.execPath, [bin, ...line.split(" ")], { cwd: folder, timeout: 600_000 })
  const [stdout, stderr, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")])
  return { code, stdout, stderr }
}

/** The config of a small cavity with a smooth lid. */
export const cavity = (
  rest = "dt: 0.02, until: 0.4",
  name = "centre",
) => `import { Boundary, Domain, Flow, Monitor, Simulation } from "leray"
export default Simulation.make({
  flow: Flow.make({
    domain: Domain.box({ size: [1, 1], cells: [16, 16] }),
    viscosity: 0.01,
    boundaries: { top: Boundary.velocity(({ x }) => [16 * (x * (1 - x)) ** 2, 0]) },
    otherwise: Boundary.wall(),
  }),
  monitors: { ${JSON.stringify(name)}: Monitor.velocity([0.5, 0.8]) },
  ${rest},
})
`

/** Writes `flow.ts`. */
export const configure = (folder, source = cavity()) => writeFileSync(join(folder, "flow.ts"), source)

/** The blocks of one kind in a page on disk. */
export const blocksIn = (path, kind) =>
  pageIn(readFileSync(path, "utf8")).sections.flatMap(({ blocks }) => blocks.filter((block) => block.kind === kind))
