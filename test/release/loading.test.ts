import { execFileSync } from "node:child_process"
import { expect, it } from "vitest"
import { root } from "../../tools/release/common.mjs"

/** The packages whose built code an import loads. */
function loadedBy(name: string): string[] {
  const script = `import { Session } from "node:inspector"
    await import("${name}")
    const session = new Session()
    session.connect()
    const urls = []
    session.on("Debugger.scriptParsed", ({ params }) => urls.push(params.url))
    session.post("Debugger.enable")
    session.disconnect()
    console.log(urls.join())`
  const urls = execFileSync(process.execPath, ["--input-type=module", "-e", script], { cwd: root, encoding: "utf8" })
  return [...new Set([...urls.matchAll(/\/packages\/([\w-]+)\/dist\//g)].map(([, folder]) => folder))]
}

it.each(["space-mac", "space-fem", "space-wavelet"])("importing %s loads no other space", (name) => {
  expect(loadedBy(`@leray/${name}`).filter((folder) => folder.startsWith("space-"))).toEqual([name])
})
