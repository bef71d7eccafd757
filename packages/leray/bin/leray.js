#!/usr/bin/env node
import { createRequire } from "node:module"

const require = createRequire(import.meta.url)
// Node reads modules faster for `require` than for `import`.
const { main } = require("@leray/cli")

await main({ version: require("leray/package.json").version, require })
