// Checks the layer rule: imports go downward, or sideways without a cycle, and every one is declared.

import { violations } from "./rules.ts"
import { readWorkspace } from "./workspace.ts"

const workspace = readWorkspace(process.cwd())
const found = violations(workspace)
console.log(found.length > 0 ? found.join("\n") : `All ${workspace.packages.length} packages keep to their layers.`)
process.exitCode = found.length > 0 ? 1 : 0
