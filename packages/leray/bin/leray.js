#!/usr/bin/env node
import { createRequire } from "node:module"
import { main } from "@leray/cli"

const require = createRequire(import.meta.url)

await main({ version: require("leray/package.json").version, require })
