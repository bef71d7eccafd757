// The licences of the libraries in a bundle, which must travel with it.

import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs"
import { join } from "node:path"

/** A library without a file for its licence has it at the end of its README. */
function licenceIn(folder) {
  const names = readdirSync(folder)
  const read = (name) => (name ? readFileSync(join(folder, name), "utf8") : undefined)
  const readme = () => read(names.find((name) => /^readme/i.test(name)))
  return read(names.find((name) => /^licen[cs]e/i.test(name))) ?? /^#+ licen[cs]e[^]*/im.exec(readme() ?? "")?.[0]
}

/** Ends each script that esbuild has written with those licences. The paths of its `metafile` start in `folder`. */
export function appendLicences(folder, metafile) {
  for (const [path, { inputs }] of Object.entries(metafile.outputs).filter(([it]) => it.endsWith(".js"))) {
    const used = Object.keys(inputs).filter((input) => inputs[input].bytesInOutput > 0)
    const libraries = new Set(used.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []))
    const texts = [...libraries].flatMap((library) => {
      const text = existsSync(join(folder, library)) && licenceIn(join(folder, library))
      return text ? `${library.split("node_modules/").at(-1)}\n${text.replaceAll("*/", "")}` : []
    })
    if (texts.length > 0) writeFileSync(join(folder, path), `\n/*\n${texts.join("\n\n")}\n*/\n`, { flag: "a" })
  }
}
