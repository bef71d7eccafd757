// Writes docs/errors.md from the messages in the source. It fails if one has no remedy.
// With --check it writes nothing, and also fails if the page is stale.

import { conclude, renew } from "../generated.ts"
import { readMessages } from "./messages.ts"
import { errorsPage } from "./page.ts"
import { faultsOf } from "./remedies.ts"

const survey = readMessages(process.cwd())
conclude([...renew(new Map([["docs/errors.md", errorsPage(survey.messages)]]), "errors"), ...faultsOf(survey)])
