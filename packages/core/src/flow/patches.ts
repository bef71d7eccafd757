import type { Domain } from "./domain.ts"

/** Why the cells of a domain do not form the patches of a coarser mesh, with what would work; or nothing. */
export function patchProblem(domain: Domain): string | undefined {
  const remedy = "Refine it once, with Domain.refine(domain)"
  if (domain.kind === "mesh") return domain.mesh.parent ? undefined : `This mesh has no patches. ${remedy}.`
  if (domain.cut && domain.cut !== "diagonal" && domain.cut !== "antidiagonal") {
    return `The cut "${domain.cut}" has no patches. Use "diagonal" or "antidiagonal".`
  }
  if (domain.cells.every((count) => count % 2 === 0)) return undefined
  return `A box of ${domain.cells.join(" × ")} cells has no patches. ${remedy}, or take even numbers of cells.`
}
