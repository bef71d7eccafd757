// Writes docs/errors.md from the messages in the source.

import { writeFileSync } from "node:fs"
import { readMessages } from "./messages.ts"
import { errorsPage } from "./page.ts"

const messages = readMessages(process.cwd())
writeFileSync("docs/errors.md", errorsPage(messages))
console.log(`docs/errors.md lists ${messages.length} messages.`)
