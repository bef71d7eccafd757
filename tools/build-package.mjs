// Builds the package in the current folder: its WebAssembly kernels, then its JavaScript and declarations.

import { spawnSync } from "node:child_process"
import { rmSync } from "node:fs"
import { createRequire } from "node:module"
import { buildKernels } from "./build-kernels.mjs"

rmSync("dist", { recursive: true, force: true })
await buildKernels(process.cwd())
const compiler = createRequire(import.meta.url).resolve("typescript/bin/tsc")
process.exit(spawnSync(process.execPath, [compiler, "-p", "."], { stdio: "inherit" }).status ?? 1)
