// A thread of `leray conform`: it answers each pair with its results.

import { parentPort } from "node:worker_threads"
import { conformPair, type Pair } from "./pairs.ts"

parentPort?.on("message", async (pair: Pair) => parentPort!.postMessage(await conformPair(pair), []))
