export { OutputError, writeAtomically } from "./files.ts"
export { flattenReadings, type Readings } from "./monitors.ts"
export { planFolder, planResults, type ResultsFolder, type ResultsOptions, type ResultsPlan } from "./results.ts"
export { writeVtk } from "./vtk.ts"
