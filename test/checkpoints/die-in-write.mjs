// Loaded ahead of the command. It counts the calls that change a file, and sends its process SIGKILL at the one that
// DIE_AT numbers; a write gets half of its way first. Without DIE_AT it prints the count. At the call
// WAIT_AT it stands still, so that a signal from outside cannot come too late.

import fs from "node:fs"
import { syncBuiltinESMExports } from "node:module"

const last = Number(process.env.DIE_AT)
const { writeSync } = fs
let count = 0

function tear(name, [file, data, offset, length, position]) {
  if (name === "writeSync") writeSync(file, data, offset, length >> 1, position)
  if (name === "writeFileSync" && typeof file === "number") writeSync(file, Buffer.from(data), 0, data.length >> 1)
}

/** Only the command's own writes count, and not those of the loader's cache or of the terminal. */
const isOwn = () => /[\\/]io[\\/]dist[\\/]/.test(new Error().stack.split("\n")[3])

for (const name of ["writeSync", "writeFileSync", "renameSync", "ftruncateSync", "fsyncSync"]) {
  const original = fs[name]
  fs[name] = (...given) => {
    if (!isOwn()) return original(...given)
    if (++count === last) {
      tear(name, given)
      process.kill(process.pid, "SIGKILL")
    }
    if (count === Number(process.env.WAIT_AT)) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0)
    return original(...given)
  }
}
syncBuiltinESMExports()
process.on("exit", () => writeSync(2, `${count} calls\n`))
