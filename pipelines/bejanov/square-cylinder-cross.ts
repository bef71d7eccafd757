// The square cylinder on quadrilaterals, which the space cuts into a cross grid:
// npx leray run pipelines/bejanov/square-cylinder-cross.ts
import { Domain } from "leray"
import { shedding } from "./square-cylinder.ts"

export default shedding(Domain.refine(Domain.gmsh("../meshes/square-cylinder.msh")))
