// The page of the catalogue, from what each scheme says of itself.

import { catalogue, findSpace, Scheme, Schemes, type CatalogueEntry, type StageDescription } from "leray"
import { claimLines, lackLines, subjectOf } from "../../packages/cli/src/claims.ts"

function stageLines(stages: readonly StageDescription[], indent = "  "): string[] {
  return stages.flatMap(({ label, equations, children }) => [
    indent + label,
    ...equations.map((equation) => `${indent}    ${equation}`),
    ...stageLines(children, `${indent}  `),
  ])
}

const titled = (title: string, lines: readonly string[]): string[] => (lines.length > 0 ? [title, ...lines] : [])

function section({ id, spaces, source, make }: CatalogueEntry): string {
  const space = findSpace(spaces[0])
  const { parts, stages, claims, startupSteps, unchecked } = Scheme.describe(make(space))
  const terms = parts.filter(({ kind }) => kind !== "space" && kind !== "poisson")
  const maker = Object.entries(Schemes).find(([, other]) => other === make)?.[0]
  const lines = [
    ...titled("Parts", stageLines(terms.map((part) => ({ ...part, children: [] })))),
    ...titled(
      startupSteps === 1 ? "In the first step" : `In the first ${startupSteps} steps`,
      stageLines(stages.startup),
    ),
    ...titled("In each step", stageLines(stages.step)),
    ...titled("Before the pressure is read", stageLines(stages.output)),
    ...titled("Claims", claimLines(claims, subjectOf(make(space)))),
    ...titled("Lacks", lackLines(claims)),
  ]
  return [
    `## ${id}`,
    [maker && `\`Schemes.${maker}(${space.label})\`.`, source && `${source}.`].filter(Boolean).join(" "),
    ...(unchecked ? [`The rules of stability are waived: ${unchecked}`] : []),
    ["```text", ...lines, "```"].join("\n"),
  ].join("\n\n")
}

function row({ id, spaces, source, make }: CatalogueEntry): string {
  const claims = spaces.map((name) => Scheme.claimsOf(make(findSpace(name))))
  const orders = (key: "timeOrder" | "spaceOrder"): string => {
    const all = claims.map((it) => it[key] ?? "–")
    return new Set(all).size === 1 ? `${all[0]}` : all.join(", ")
  }
  const cells = [
    `[${id}](#${id})`,
    spaces.join(", "),
    orders("timeOrder"),
    orders("spaceOrder"),
    source.split(", with")[0],
  ]
  return `| ${cells.join(" | ")} |`
}

/** The text of docs/catalogue.md. */
export function cataloguePage(): string {
  const head = `# The catalogue

\`npm run catalogue\` writes this page from the schemes themselves. The orders are what each claims, on each of its spaces;
[the matrix](matrix.md) has what is measured. Below, each scheme is shown on its first space. \`leray explain ID --space NAME\`
shows it on another, with its solvers and what it does at t = 0.

| Scheme | Spaces | Order in time | Order in space | Source |
| --- | --- | --- | --- | --- |
${catalogue.map(row).join("\n")}`
  return `${[head, ...catalogue.map(section)].join("\n\n")}\n`
}
