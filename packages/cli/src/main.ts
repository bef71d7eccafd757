import { agree, InputError, oneRank } from "@leray/core"
import { join, launchedAs, type World } from "@leray/mpi"
import { exitCodes, type Call, type ExitCode, type Installation, type Terminal } from "./command.ts"
import { commands } from "./commands/index.ts"
import { commandHelp, generalHelp } from "./help.ts"

/** The typed errors that refuse a run before it begins. Any other error is a failure. */
const refusals: readonly unknown[] = ["InputError", "CompositionError", "MemoryError", "MpiError"]

/** What nearly every command needs of the installation. */
const library = "leray"

type Setting = Pick<Call, "terminal" | "installation" | "ranks">

async function dispatch(args: readonly string[], setting: Setting): Promise<ExitCode> {
  const { terminal, installation, ranks } = setting
  const words = args.filter((word) => word !== "--json")
  const [name] = words[0] === "help" ? words.slice(1) : words
  if (name === "--version" || name === "-v") {
    terminal.result({ version: installation.version }, installation.version)
    return exitCodes.done
  }
  if (words[0] === "help" || words.includes("--help") || words.includes("-h")) {
    const help = Object.hasOwn(commands, name) ? commandHelp(name, commands[name]) : generalHelp()
    terminal.result({ help }, help)
    return exitCodes.done
  }
  const { findCommand, parseArguments } = await import("./arguments.ts")
  const usage = findCommand(name)
  const call = { ...parseArguments(name, args.toSpliced(args.indexOf(name), 1)), words: args, ...setting }
  if (ranks.count > 1 && !usage.distributed) {
    throw new InputError({ message: `"leray ${name}" works in one process. Start it without mpirun.` })
  }
  // Node reads modules a quarter faster for `require` than for `import`.
  installation.require(library)
  return (await usage.load()).execute(call)
}

function reportError(error: unknown, terminal: Terminal): ExitCode {
  const { _tag: tag, message = String(error), stack = message } = Object(error) as Record<string, string | undefined>
  // An error without a tag is a bug, in Leray or in a plugin, and its stack is what finds it.
  terminal.messages.write(`Error: ${tag ? message : stack}\n`)
  terminal.result({ error: { kind: tag ?? "Defect", message } }, "")
  return refusals.includes(tag) ? exitCodes.badInput : exitCodes.failed
}

/** Does what the arguments say, and gives the exit code. It never throws. */
export async function execute(
  args: readonly string[],
  terminal: Terminal,
  installation: Installation,
  ranks: Call["ranks"] = oneRank,
): Promise<ExitCode> {
  try {
    const code = await dispatch(args, { terminal, installation, ranks })
    const elsewhere = agree(ranks)
    return elsewhere === undefined ? code : reportError(elsewhere, terminal)
  } catch (error) {
    return reportError(agree(ranks, error), terminal)
  }
}

/** The `leray` command. It reads the arguments of the process, and ends the process with the command's exit code. */
export async function main(installation: Installation): Promise<never> {
  const { stdout, stderr } = process
  const args = process.argv.slice(2)
  const json = args.includes("--json")
  const print = stdout.write.bind(stdout)
  // Whatever a config or a plugin prints is a message too.
  if (json) stdout.write = stderr.write.bind(stderr)
  // A reader that has gone, as `head` does, is no reason to lose a run.
  for (const stream of [stdout, stderr]) {
    stream.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code !== "EPIPE") throw error
    })
  }

  function result(value: unknown, text: string): void {
    if (json) print(`${JSON.stringify(value, null, 2)}\n`)
    else if (text) print(`${text}\n`)
  }

  // Under mpirun the first rank speaks for all.
  const launched = launchedAs()
  const terminal: Terminal = launched?.rank ? { result() {}, messages: { write() {} } } : { result, messages: stderr }
  let world: World | undefined
  let code: ExitCode
  try {
    world = launched && join()
    code = await execute(args, terminal, installation, world)
  } catch (error) {
    code = reportError(error, terminal)
  }
  await Promise.all([new Promise((done) => print("", done)), new Promise((done) => stderr.write("", done))])
  world?.leave()
  // A timer that a config left running must not keep the command alive. mpirun ends all ranks as soon as one has
  // exited with an error, so only the first does, when it has said why.
  return process.exit(launched?.rank ? exitCodes.done : code)
}
