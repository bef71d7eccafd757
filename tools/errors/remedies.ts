// What counts as a remedy. Every message must have one, whichever of its parts are present.

import type { Survey } from "./messages.ts"

const verbs =
  `add allocate allow average balance build call change check choose close copy correct declare draw end export fill
  give go improve install join keep leave let list look lower make mesh move name put raise refine remove rename replace
  report resume run save say set split start store take try update use write`.split(/\s+/)
const lead = "(?:(?:for|in|on|if|to|or|with) [^.]{1,60}? )?"
const orders = `(?<=^|[.;?:›\\]] [[‹]?)(?:it must|you could|did you mean|${lead}(?:${verbs.join("|")}):? )`

/** A remedy is an order. A message without one says what is needed, or what there is to choose from. */
const remedies = [new RegExp(orders, "i"), /Usage: |\b(?:must|needs?) |(?:Its|The) \w+ are |\bIt (?:has|keeps) ‹/]

/** Where the remedy of a message begins, or −1. */
export const remedyAt = (text: string): number => remedies.map((it) => text.search(it)).find((at) => at >= 0) ?? -1

/** A text with each choice of its ‹this | that›. */
function choicesOf(text: string): string[] {
  const choice = /‹([^‹›]* \| [^‹›]*)›/.exec(text)
  return choice ? choice[1].split(" | ").flatMap((it) => choicesOf(text.replace(choice[0], () => it))) : [text]
}

/** Whether a text has a remedy in each of its forms, with nothing of what may be absent. */
export function hasRemedy(text: string): boolean {
  const least = text.replace(/\[(?:[^[\]]|\[[^[\]]*\])*\]/g, "[]")
  // What a table of `remedies` holds is listed, and checked, as endings.
  return choicesOf(least).every((it) => remedyAt(it) >= 0 || it.endsWith(". remedies"))
}

/** A sentence for each message that has no remedy, and for each that could not be read. */
export function faultsOf({ messages, unread }: Survey): string[] {
  const bare = messages.filter(({ kind, text }) => kind !== "beginning" && !hasRemedy(text))
  return [
    ...bare.map(({ owner, text }) => `A message of @leray/${owner} has no remedy. Say what to do in it: ${text}`),
    ...unread.map((place) => `${place}: The message cannot be read from the source. Write it out as a sentence there.`),
  ]
}
