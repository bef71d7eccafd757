import { catalogue, parts } from "@leray/schemes"
import { exitCodes, type Call, type ExitCode } from "../command.ts"
import { loadInstalled } from "../installed/load.ts"
import { paragraphs, table } from "../text.ts"

/** `leray list`. */
export async function execute({ terminal }: Call): Promise<ExitCode> {
  const { plugins, refused } = await loadInstalled()
  for (const { reason } of refused) terminal.messages.write(`Warning: ${reason}\n`)
  const added = plugins.flatMap(({ name, schemes }) => schemes.map((it) => ({ ...it, source: it.source || name })))
  const allParts = [...parts(), ...plugins.flatMap((plugin) => plugin.parts)]
  const listing = {
    schemes: [...catalogue, ...added].map(({ id, spaces, source }) => ({ id, spaces, source })),
    parts: allParts.map((part) => ({ id: part.id, kind: part.kind, package: part.package })),
    refused,
  }
  const schemeRows = listing.schemes.map(({ id, spaces, source }) => [id, spaces.join(", "), source])
  const partRows = listing.parts.map((part) => [part.id, part.kind, part.package])
  const text = paragraphs(
    table([["SCHEME", "SPACES", "SOURCE"], ...schemeRows], ""),
    table([["PART", "KIND", "PACKAGE"], ...partRows], ""),
    [`A scheme's default space is the first that fits the domain. "leray explain ID" shows its stages.`],
  )
  terminal.result(listing, text)
  return exitCodes.done
}
