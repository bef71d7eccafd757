export { join, launchedAs, type World } from "./world.ts"
