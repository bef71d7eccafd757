import { once } from "node:events"
import { exportSite, serveSite } from "@leray/playground"
import { wholeNumber } from "../arguments.ts"
import { exitCodes, type Call, type ExitCode } from "../command.ts"
import { makeInterruption } from "../interruption.ts"

/** `leray playground`. It serves until it is interrupted. */
export async function execute({ options, flags, terminal }: Call): Promise<ExitCode> {
  const folder = options.export
  if (folder !== undefined) {
    exportSite(folder, flags.has("overwrite"))
    terminal.result({ folder }, `The site is in ${folder}. Any static host can serve it.`)
    return exitCodes.done
  }
  const { url, close } = await serveSite(wholeNumber(options, "port", 0, 65_535))
  const interruption = makeInterruption()
  interruption.listen()
  terminal.result({ url }, `The playground is at ${url}\nCtrl-C stops it.`)
  await once(interruption.signal, "abort")
  interruption.release()
  close()
  return exitCodes.interrupted
}
