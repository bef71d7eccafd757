// The report of a package's public API: a line for each name, so that a diff shows every change.

import type { Entry, Item } from "./read.ts"

function linesOf({ kind, path, shapes, members, from }: Item): string[] {
  if (from) return [`${kind} ${path} from "${from}"`]
  return [...shapes.map((shape) => `${kind} ${path}${shape}`), ...members.flatMap(linesOf)]
}

/** The report of the entry points of one package. */
export function reportOf(entries: readonly Entry[]): string {
  const sections = entries.map(({ name, items }) => `[${name}]\n${items.flatMap(linesOf).join("\n")}\n`)
  return ['# The public API. "npm run api" writes this file.\n', ...sections].join("\n")
}

/** The names in a report, such as `Stage.project of @leray/stages`. A type and a value of one name count as two. */
function namesIn(report: string): Set<string> {
  return new Set(
    report.split(/^\[/m).flatMap((section) => {
      const entry = section.slice(0, section.indexOf("]"))
      return [...section.matchAll(/^(\w+) ([\w$."-]+)/gm)].map(([, kind, path]) => {
        return `${kind === "type" || kind === "interface" ? "the type " : ""}${path} of ${entry}`
      })
    }),
  )
}

/** The names that the first report has and the second has not. */
export function removals(before: string, after: string): string[] {
  const kept = namesIn(after)
  return [...namesIn(before)].filter((name) => !kept.has(name))
}

/** The exports, and the members of exported namespaces, that have no doc comment. */
export function undocumented(entries: readonly Entry[]): string[] {
  const lacking = ({ kind, path, doc, members }: Item): string[] => [
    ...(doc ? [] : [`${kind} ${path}`]),
    ...(kind === "namespace" ? members.flatMap(lacking) : []),
  ]
  return entries.flatMap(({ name, items }) =>
    items.flatMap((item) => (item.from ? [] : lacking(item))).map((what) => `${what} of ${name}`),
  )
}
