export { Convection, type ConvectionOptions } from "./convection.ts"
export { Viscosity, type ViscosityOptions } from "./viscosity.ts"
