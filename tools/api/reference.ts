// The API reference: a page for each entry point, from the doc comments.

import type { Entry, Item } from "./read.ts"

const pageOf = (entry: string): string => `${entry.replace("@leray/", "").replaceAll("/", "-")}.md`
const notice = "`npm run api` writes this page from the doc comments."

function memberLines({ kind, path, shapes, doc }: Item): string[] {
  const isType = kind === "type" || kind === "interface"
  const name = kind === "member" ? path.split(".").at(-1) : `${isType ? `${kind} ` : ""}${path}`
  const code = shapes.map((shape) => (shape.includes("`") ? `\`\` ${name}${shape} \`\`` : `\`${name}${shape}\``))
  return [`- ${code.join(", ")}${doc ? `<br>${doc}` : ""}`]
}

function section({ kind, path, shapes, doc, members }: Item): string[] {
  const code = ["```text", ...shapes.map((shape) => `${kind} ${path}${shape}`), "```"].join("\n")
  return [doc, kind === "namespace" ? "" : code, members.flatMap(memberLines).join("\n")].filter(Boolean)
}

function page({ name, description, items }: Entry): string {
  const own = items.filter(({ from }) => !from)
  const sections = [...new Set(own.map(({ path }) => path))].flatMap((path) => [
    `## ${path}`,
    ...own.filter((item) => item.path === path).flatMap(section),
  ])
  const sources = [...new Set(items.flatMap(({ from }) => from ?? []))].sort()
  const passedOn = sources.map((source) => {
    const paths = new Set(items.filter(({ from }) => from === source).map(({ path }) => path))
    return `- \`${source}\`: ${[...paths].map((it) => `[${it}](${pageOf(source)}#${it.toLowerCase()})`).join(", ")}`
  })
  const others = passedOn.length > 0 ? ["## From other packages", passedOn.join("\n")] : []
  return `${[`# ${name}`, `${description}. ${notice}`, ...sections, ...others].join("\n\n")}\n`
}

function index(entries: readonly Entry[]): string {
  const rows = entries.map(({ name, description }) => `| [\`${name}\`](${pageOf(name)}) | ${description} |`)
  const main = entries.find(({ name }) => !name.includes("/"))!
  const values = main.items.filter(({ kind }) => kind !== "type" && kind !== "interface")
  const names = values.map(({ path, from, doc }) => {
    return `| [${path}](${pageOf(from ?? main.name)}#${path.toLowerCase()}) | ${doc.replaceAll("|", "\\|")} |`
  })
  return [
    ["# API reference", "", notice, ""],
    [`## What \`${main.name}\` exports`, "", "| Name | Meaning |", "| --- | --- |", ...names, ""],
    ["## Entry points", "", "| Import | Package |", "| --- | --- |", ...rows, ""],
  ]
    .flat()
    .join("\n")
}

/** The pages, by their names in the folder of the reference. */
export function referenceOf(entries: readonly Entry[]): Map<string, string> {
  return new Map([["README.md", index(entries)], ...entries.map((entry) => [pageOf(entry.name), page(entry)] as const)])
}
