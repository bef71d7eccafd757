// The scheme × space matrix, for a terminal and as a page of the manual.

import { isFailure, type Result } from "@leray/conformance"
import { paragraphs, table } from "../../text.ts"

/** The results of each scheme on each space. */
type Groups = readonly (readonly Result[])[]

const distinct = (names: readonly string[]): string[] => [...new Set(names)]

/** The order that a check has measured, if it has measured one. */
function orderOf(results: readonly Result[], name: string): string {
  // For a scheme that solves no flow, the order of its scalars stands in.
  const { measured, bound } = results.find(({ check }) => [name, `scalar-${name}`].includes(check)) ?? {}
  return typeof measured === "number" && bound === "at least" ? measured.toFixed(2) : "–"
}

function checksWith(results: readonly Result[], fits: (result: Result) => boolean): string[] {
  return results.filter(fits).map(({ check }) => check)
}

function cell(results: readonly Result[] | undefined): string {
  if (!results) return ""
  if (results.some(isFailure)) return "FAILED"
  return `${orderOf(results, "time-order")}/${orderOf(results, "space-order")}`
}

function matrixRows(groups: Groups): string[][] {
  const spaces = distinct(groups.map(([{ space }]) => space))
  const rowOf = (scheme: string): string[] =>
    spaces.map((space) => cell(groups.find(([first]) => first.scheme === scheme && first.space === space)))
  const ids = distinct(groups.map(([{ scheme }]) => scheme))
  return [["Scheme", ...spaces], ...ids.map((scheme) => [scheme, ...rowOf(scheme)])]
}

const legend = "Each entry passes every check, and gives the measured orders of the velocity: in time/in space."

/** The matrix as aligned lines. */
export function matrixLines(groups: Groups): string[] {
  return [...table(matrixRows(groups), ""), "", legend]
}

function markdownTable([head, ...rows]: readonly (readonly string[])[]): string[] {
  const widths = head.map((_, column) => Math.max(3, ...[head, ...rows].map((row) => row[column].length)))
  const line = (row: readonly string[]): string => `| ${row.map((text, k) => text.padEnd(widths[k])).join(" | ")} |`
  return [head, widths.map((width) => "-".repeat(width)), ...rows].map(line)
}

/** The checks that only some schemes claim to pass. */
const claimed = ["solenoidal", "energy-law", "large-steps", "bounded-state"]

function detailRow(results: readonly Result[]): string[] {
  const orders = ["time-order", "pressure-time-order", "splitting-error", "space-order"]
  return [
    results[0].scheme,
    results[0].space,
    ...orders.map((name) => orderOf(results, name)),
    checksWith(results, ({ check, status }) => status === "passed" && claimed.includes(check)).join(", "),
    checksWith(results, ({ status }) => status === "lacks").join(", "),
    checksWith(results, isFailure).join(", ") || "none",
  ]
}

/** The page `docs/matrix.md`. */
export function matrixPage(groups: Groups, quick: boolean): string {
  const command = `leray conform${quick ? " --quick" : ""} --markdown`
  const head = ["Scheme", "Space", "Time", "Pressure", "Splitting", "Grid", "Also passes", "Shown to lack", "Failures"]
  return paragraphs(
    ["# Schemes and spaces"],
    [
      `This page is the output of \`${command}\`; \`npm run matrix\` writes it again.`,
      "[Conformance](conformance.md) says what each check measures.",
    ],
    [legend],
    markdownTable(matrixRows(groups)),
    ["## In detail"],
    [
      "The orders are those in time of the velocity, the pressure and the splitting error, and that in space of the",
      "velocity. `leray explain ID` gives the reason for each lack.",
    ],
    markdownTable([head, ...groups.map(detailRow)]),
  )
}
