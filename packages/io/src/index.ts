export { OutputError } from "./files.ts"
export { flattenReadings, type Readings } from "./monitors.ts"
export { planResults, type ResultsFolder, type ResultsOptions, type ResultsPlan } from "./results.ts"
export { writeVtk } from "./vtk.ts"
