export { Fem, type FemOptions, type FemSpace } from "./fem.ts"
