// Writes docs/errors.md from the messages in the source. With --check it only fails if that is stale.

import { conclude, renew } from "../generated.ts"
import { readMessages } from "./messages.ts"
import { errorsPage } from "./page.ts"

conclude(renew(new Map([["docs/errors.md", errorsPage(readMessages(process.cwd()))]]), "errors"))
