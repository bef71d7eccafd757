// The page of errors.

import type { Message } from "./messages.ts"
import { remedyAt } from "./remedies.ts"

interface Section {
  readonly title: string
  readonly kinds: readonly string[]
  /** What they mean. */
  readonly about: string
}

const sections: readonly Section[] = [
  {
    title: "Bad input",
    kinds: ["InputError"],
    about: "An `InputError`: correct what it names. The exit code is 2, or 1 if the run had begun.",
  },
  {
    title: "Schemes that are refused",
    kinds: ["CompositionError"],
    about:
      "A `CompositionError`: the parts do not fit each other or the flow. Change the part that it names; " +
      "`leray explain` lists them all. The exit code is 2.",
  },
  {
    title: "Runs that fail",
    kinds: ["RunError", "SolverError", "ThreadError"],
    about:
      "A `SolverError`, which is the `cause` of a `RunError` once the run has begun. Put the cause right, and " +
      "[resume](checkpoints.md#runs-that-go-wrong) from the last good state. The exit code is 1.",
  },
  {
    title: "Memory",
    kinds: ["MemoryError", "OutOfMemoryError"],
    about: "A `MemoryError`; see [the limits](limits.md#memory). The exit code is 2, or 1 if the run had begun.",
  },
  { title: "Output", kinds: ["OutputError"], about: "An `OutputError`: put the disk right. The exit code is 1." },
  {
    title: "Damaged checkpoints",
    kinds: ["Damage"],
    about: "An `InputError`, if the checkpoint before is damaged too. Otherwise the run warns, and goes on from that.",
  },
  { title: "MPI", kinds: ["MpiError", "RankError"], about: "See [running in parallel](parallel.md)." },
  {
    title: "Beginnings",
    kinds: ["beginning"],
    about: "These say where or when an error arose. The ‹message› is another of this page, and has the remedy.",
  },
  { title: "Endings", kinds: ["ending"], about: "Some of the messages above end with one of these." },
]

const defects: Omit<Section, "kinds"> = {
  title: "Defects",
  about:
    "These come with a stack trace. They mean that code has broken the contract of a function: correct the call if " +
    "it is in a plugin of yours, and otherwise report it with the config.",
}

const escaped = (text: string): string => text.replace(/[\\`*_<>$[\]]/g, "\\$&")

function itemOf({ text }: Message): string {
  const at = remedyAt(text)
  return at < 0 ? `- ${escaped(text)}` : `- ${escaped(text.slice(0, at))}**${escaped(text.slice(at))}**`
}

function paragraphsOf({ title, about }: Omit<Section, "kinds">, messages: readonly Message[]): string[] {
  const owners = [...new Set(messages.map(({ owner }) => owner))]
  const listOf = (owner: string): string => messages.flatMap((it) => (it.owner === owner ? itemOf(it) : [])).join("\n")
  return [`## ${title}`, about, ...owners.flatMap((owner) => [`From \`@leray/${owner}\`:`, listOf(owner)])]
}

/** The text of `docs/errors.md`. */
export function errorsPage(messages: readonly Message[]): string {
  const sectionOf = ({ kind }: Message) => sections.find(({ kinds }) => kinds.includes(kind)) ?? defects
  const paragraphs = [
    "# Errors",
    "Every error message, with its remedy in bold. Search for a few words of yours. What varies is in\n" +
      "‹angle quotes›, and what may be absent is in brackets. `npm run errors` writes this page from the source.",
    ...[...sections, defects].flatMap((section) =>
      paragraphsOf(
        section,
        messages.filter((it) => sectionOf(it) === section),
      ),
    ),
  ]
  return `${paragraphs.join("\n\n")}\n`
}
