import { checkpointsInFolder } from "@leray/io"
import { checkpointsInMemory } from "@leray/pipeline"

/** The places where `Simulation.run` and `Simulation.runPromise` can keep checkpoints. */
export const Checkpoints = { folder: checkpointsInFolder, memory: checkpointsInMemory }
