export { Assembly } from "./assembly.ts"
export { Convection, type CharacteristicsOptions, type ConvectionOptions } from "./convection.ts"
export { Viscosity, type ViscosityOptions } from "./viscosity.ts"
export { Transport, type AdvectionOptions, type DiffusionOptions } from "./transport.ts"
