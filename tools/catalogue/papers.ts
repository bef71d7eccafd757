// The index of the papers' pages, with each section that tells where Leray does not follow the print.

import { readdirSync, readFileSync } from "node:fs"
import { posix } from "node:path"

const departure = /^#+ (.*(?:(?:wrong|differ|depart|beside).*papers?|papers?.*(?:wrong|open)).*)$/gim

function row(path: string): string[] {
  const text = readFileSync(posix.join("docs/papers", path), "utf8")
  const title = /^# (.*)/m.exec(text)![1]
  const links = [...text.matchAll(departure)].map(([, heading]) => {
    const anchor = heading.toLowerCase().replace(/[^\p{L}\d -]/gu, "")
    return `[${heading}](${path}#${anchor.replaceAll(" ", "-")})`
  })
  return links.length > 0 || !path.startsWith("..") ? [`| [${title}](${path}) | ${links.join(", ")} |`] : []
}

/** The text of docs/papers/README.md. */
export function papersPage(): string {
  const pagesIn = (folder: string): string[] =>
    readdirSync(folder).filter((name) => name.endsWith(".md") && name !== "README.md" && name !== "catalogue.md")
  const paths = [
    ...pagesIn("docs/papers").sort(),
    ...pagesIn("docs")
      .sort()
      .map((name) => `../${name}`),
  ]
  return `# The papers, and where they are wrong

Each page gives a paper's schemes, the experiments that Leray repeats, and where the two differ.

Where a printed formula contradicts the paper's own derivation or results, Leray follows the derivation, and the page
shows both versions. Where a scheme falls short of what is said of it, the scheme stays as published. It then claims only
what is measured, and declares [the lack](../conformance.md#lacks), which the suite must find.

| Paper | Errors and departures |
| --- | --- |
${paths.flatMap(row).join("\n")}

\`npm run catalogue\` writes this page.
`
}
