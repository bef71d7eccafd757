import { parseArgs } from "node:util"
import { Input, InputError } from "@leray/core"
import type { Call, Usage } from "./command.ts"
import { commands, commonOptions } from "./commands/index.ts"
import { synopsis } from "./help.ts"

/** The command of this name. Throws an `InputError` if there is none. */
export function findCommand(name: string | undefined): Usage {
  if (name !== undefined && Object.hasOwn(commands, name)) return commands[name]
  const names = Object.keys(commands)
  const hint = /\.[cm]?[jt]s$/.test(name ?? "")
    ? ` Did you mean "leray run ${name}"?`
    : Input.suggest(name ?? "", names)
  const problem = name === undefined ? "No command is given." : `There is no command "${name}".${hint}`
  throw new InputError({ message: `${problem} The commands are ${names.join(", ")}; see leray --help.` })
}

/** Sorts the arguments after a command's name. Throws an `InputError` unless they are what the command takes. */
export function parseArguments(
  name: string,
  args: readonly string[],
): Pick<Call, "operands" | "options" | "flags" | "lists"> {
  const usage = findCommand(name)
  const known = new Map(Object.entries({ ...usage.options, ...commonOptions }))
  const types = [...known].map(([option, { value }]) => [option, { type: value ? "string" : "boolean" }] as const)
  // The strict mode's messages name neither the nearest option nor the allowed ones.
  const { tokens, positionals } = parseArgs({ args, options: Object.fromEntries(types), strict: false, tokens: true })

  function refuse(problem: string): never {
    throw new InputError({ message: `${problem}\nUsage: ${synopsis(name, usage)}` })
  }

  const options: Record<string, string> = {}
  const lists: Record<string, string[]> = {}
  const flags = new Set<string>()
  for (const token of tokens.filter((token) => token.kind === "option")) {
    const { rawName, value, inlineValue } = token
    const option = known.get(token.name)
    if (!option) {
      const names = [...known.keys()].map((key) => `--${key}`)
      refuse(`There is no option ${rawName}.${Input.suggest(rawName, names)} The options are ${names.join(", ")}.`)
    } else if (!option.value) {
      if (value !== undefined) refuse(`${rawName} takes no value, and is given "${value}".`)
      flags.add(token.name)
    } else {
      if (!value || (!inlineValue && value.startsWith("-"))) refuse(`${rawName} needs a value: ${option.value}.`)
      if (token.name in options) refuse(`${rawName} is given twice, as "${options[token.name]}" and "${value}".`)
      if (option.repeats) lists[token.name] = [...(lists[token.name] ?? []), value]
      else options[token.name] = value
    }
  }
  const wanted = usage.operands.length
  if (positionals.length < wanted) refuse(`${usage.operands[positionals.length]} is missing.`)
  if (positionals.length > wanted && !usage.rest) refuse(`The argument "${positionals[wanted]}" is one too many.`)
  return { operands: positionals, options, flags, lists }
}

/** The value of an option that counts something, if it is given. */
export function wholeNumber(options: Call["options"], name: string, least: number, most: number): number | undefined {
  const words = options[name]
  if (words === undefined) return undefined
  if (/^\d+$/.test(words) && Number(words) >= least && Number(words) <= most) return Number(words)
  throw new InputError({ message: `--${name} is "${words}"; it must be a whole number from ${least} to ${most}.` })
}
