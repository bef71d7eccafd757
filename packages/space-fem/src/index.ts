export { Fem, type FemSpace } from "./fem.ts"
