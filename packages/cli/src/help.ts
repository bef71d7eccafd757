import type { Usage } from "./command.ts"
import { commands, commonOptions } from "./commands/index.ts"
import { paragraphs, table } from "./text.ts"

function withOperands(name: string, { operands, rest }: Usage): string {
  return [name, ...operands, ...(rest ? [`[${rest}]…`] : [])].join(" ")
}

/** How a command is called, on one line. */
export function synopsis(name: string, usage: Usage): string {
  return `leray ${withOperands(name, usage)} [options]`
}

/** The text of `leray COMMAND --help`. */
export function commandHelp(name: string, usage: Usage): string {
  const options = Object.entries({ ...usage.options, ...commonOptions })
  const rows = options.map(([option, { value = "", summary }]) => [`--${option} ${value}`, summary])
  return paragraphs([`Usage: ${synopsis(name, usage)}`], [`${usage.summary}.`], ["Options", ...table(rows)])
}

/** The text of `leray --help`. */
export function generalHelp(): string {
  const rows = Object.entries(commands).map(([name, usage]) => [withOperands(name, usage), usage.summary])
  return paragraphs(
    ["Leray solves incompressible flow."],
    ["Usage: leray COMMAND [options]", "       leray COMMAND --help", "       leray --version"],
    ["Commands", ...table(rows)],
    ["Exit codes: 0 done, 1 the run or a check failed, 2 bad input, 130 interrupted."],
  )
}
