export { manufactured, type FormulaText, type ManufacturedOptions } from "./manufactured.ts"
