import { gradDiv } from "./grad-div.ts"
import { pressureLaplacian } from "./pressure-laplacian.ts"

export type { GradDivOptions } from "./grad-div.ts"
export type { PressureLaplacianOptions } from "./pressure-laplacian.ts"

/** Terms that steady a discretization, and vanish for the exact solution or as the grid is refined. */
export const Stabilizer = { gradDiv, pressureLaplacian }
