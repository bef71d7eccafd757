// A convergence result in words, as a table, and as a plot.

import type { ConvergenceResult, FieldConvergence } from "@leray/convergence"
import type { Curve, LogLogPlot } from "@leray/report"
import { brief, paragraphs, table, wrap } from "../../text.ts"

const refinements = { time: "time", space: "space", both: "space and time" }

/** The fields that were solved for, with their names. */
function fieldsOf({ velocity, pressure, scalars = {}, transport }: ConvergenceResult): [string, FieldConvergence][] {
  const carried = Object.entries(scalars).map(([name, field]): [string, FieldConvergence] => [`scalar ${name}`, field])
  return [...(transport ? [] : Object.entries({ velocity, pressure })), ...carried]
}

const normName = ({ norm, relative }: ConvergenceResult): string =>
  `${relative ? "relative " : ""}${norm === "max" ? "maximum" : "root mean square"} error`

function captionOf({ scheme, space, in: refinement, time }: ConvergenceResult): string {
  const when = time === undefined ? "steady" : `at t = ${brief(time, 6)}`
  return `${scheme} on ${space}, refined in ${refinements[refinement]}, ${when}`
}

const bases = {
  exact: "against the exact solution",
  self: "by self-convergence",
  reference: "against the reference scheme",
}

const basisOf = ({ against }: FieldConvergence): string => bases[against]

function verdictOf(field: FieldConvergence): string {
  const { order, verdict } = field
  if (verdict === "round-off") return `no order, as its errors ${basisOf(field)} are round-off`
  if (verdict === "asymptotic") return `order ${order!.toFixed(2)} ${basisOf(field)}`
  if (verdict === "too-few-levels") return `no order, as a fit ${basisOf(field)} takes four levels`
  return `not in the asymptotic range ${basisOf(field)} (the fit is ${order!.toFixed(2)})`
}

function columnsOf(name: string, field: FieldConvergence, scaled: string): string[][] {
  const { against, constants, errors, exactErrors, orders } = field
  const figures = (values: readonly number[]): string[] => values.map((value) => value.toExponential(3))
  const measure = against === "self" ? "change" : "distance"
  return [
    ...(exactErrors ? [[`${name} error`, ...figures(exactErrors)]] : []),
    ...(against !== "exact" ? [[exactErrors ? measure : `${name} ${measure}`, ...figures(errors)]] : []),
    ...(constants ? [[scaled, ...constants.map((constant) => constant.toPrecision(3))]] : []),
    ["order", "", ...orders.map((order) => order?.toFixed(2) ?? "-")],
  ]
}

/** The table of a result, its orders and its notes. */
export function describeResult(title: string, result: ConvergenceResult, expectedOrder: number | undefined): string {
  const { levels, notes } = result
  const scaled = `/ ${result.in === "time" ? "dt" : "h"}^${expectedOrder}`
  const columns = [
    ["cells", ...levels.map(({ cells }) => cells.join("×"))],
    ...(levels[0].dt === undefined ? [] : [["dt", ...levels.map(({ dt }) => brief(dt!))]]),
    ...fieldsOf(result).flatMap(([name, field]) => columnsOf(name, field, scaled)),
  ]
  const rows = columns[0].map((_, row) => columns.map((column) => column[row] ?? ""))
  const fields = fieldsOf(result).map(([, field]) => field)
  const remarks = [
    ...(fields.some(({ against }) => against === "self") ? ["A change is the difference from the next level."] : []),
    ...notes,
    ...(fields.some(({ verdict }) => verdict === "not-asymptotic")
      ? [
          "An order that has not settled is no measurement. Take more levels or a smaller dt; or the flow is not smooth.",
        ]
      : []),
  ]
  return paragraphs(
    [title, `${captionOf(result)}; ${normName(result)}s`],
    table(rows),
    fieldsOf(result).map(([name, field]) => `The ${name}: ${verdictOf(field)}.`),
    remarks.flatMap((remark) => wrap(remark)),
  )
}

/** The plot of a result. Exact errors that do not give the order are its background. */
export function plotOf(title: string, result: ConvergenceResult): LogLogPlot {
  const sizes = result.levels.map((level) => (result.in === "time" ? level.dt! : level.spacing))
  const pointsOf = (errors: readonly number[]) => errors.map((error, k) => [sizes[k], error] as const)
  const curves = fieldsOf(result).flatMap(([name, field], family): Curve[] => {
    const { against, errors, exactErrors, order } = field
    const slope = order !== null && order >= 0.25 ? Math.round(2 * order) / 2 : undefined
    const main = { label: `${name}: ${verdictOf(field)}`, family, points: pointsOf(errors), slope }
    if (against === "exact" || !exactErrors) return [main]
    const label = `${name}: error against the exact solution, with its floor`
    return [main, { label, family, points: pointsOf(exactErrors), faint: true }]
  })
  const xName = result.in === "time" ? "time step dt" : "cell width h"
  return { title, caption: captionOf(result), xName, yName: normName(result), curves }
}
