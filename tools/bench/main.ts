// Runs the benchmarks, each beside a peer in the same run.
//
//   CANS=/path/to/cans npm run bench [-- SECTION…]

import { cpus } from "node:os"
import { benchAssembly } from "./assembly.ts"
import { benchRanks, benchSizes, benchThreads } from "./beside-cans.ts"
import { benchFreefem } from "./beside-freefem.ts"
import { benchBrowser } from "./browser.ts"
import { benchChoosing } from "./choosing.ts"
import { benchComposition, benchKernels } from "./kernels.ts"
import { benchMessages } from "./messages.ts"
import { benchStart } from "./start.ts"
import { benchTwoFluids } from "./two-fluids.ts"
import { benchVaguelettes } from "./vaguelettes.ts"
import { benchWavelets } from "./wavelets.ts"

/** Each section tells whether its results are right, and within its bound if it has one. */
const sections: Readonly<Record<string, () => boolean | Promise<boolean>>> = {
  threads: benchThreads,
  ranks: benchRanks,
  sizes: benchSizes,
  freefem: benchFreefem,
  kernels: benchKernels,
  composition: benchComposition,
  start: benchStart,
  browser: benchBrowser,
  messages: benchMessages,
  "two-fluids": benchTwoFluids,
  assembly: benchAssembly,
  choosing: benchChoosing,
  wavelets: benchWavelets,
  vaguelettes: benchVaguelettes,
}

const names = process.argv.slice(2)
const unknown = names.find((name) => !(name in sections))
if (unknown) {
  console.error(`There is no section "${unknown}". The sections are ${Object.keys(sections).join(", ")}.`)
  process.exit(2)
}

// A section that wants more threads asks for them.
process.env.LERAY_THREADS = "1"
console.log(`${cpus()[0]?.model.trim()}, ${cpus().length} cores, Node ${process.versions.node}.`)
for (const [name, section] of Object.entries(sections)) {
  if (names.length > 0 && !names.includes(name)) continue
  console.log()
  if (!(await section())) process.exitCode = 1
}
