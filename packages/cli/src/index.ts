export type { Installation } from "./command.ts"
export { main } from "./main.ts"
