// Spaces for flows that solve only for scalars. Their velocity is the interpolant of the flow's `advection`.

import { Plugin, type Flow } from "@leray/core"
import { discretize } from "../discretize.ts"
import { meshOf, meshRefusal } from "../meshing.ts"
import type { Definition } from "../pairs.ts"
import { sizeOf } from "../size.ts"
import { defaultParts } from "../solvers.ts"

/** The space of the velocity's element of a pair of equal order. */
export function scalarSpace<Extra extends string>(name: string, pair: Definition<Extra>) {
  const shapes = pair.cells === "simplices" ? "triangles or tetrahedra" : "quadrilaterals or hexahedra"

  function refuses({ domain, equations }: Flow): string | undefined {
    if (equations === "transport") return meshRefusal(domain, pair.cells, name)
    return `The space ${name} holds only scalars. Set equations: "transport", or take a pair, such as Fem.p2p1().`
  }

  return () =>
    Plugin.space({
      id: `Fem.${name}`,
      package: "@leray/space-fem",
      name,
      summary: `Continuous ${name.toUpperCase()} scalars on ${shapes}, with no fluid to solve for.`,
      traits: { order: pair.order, convection: "linearized" },
      // With no pressure to split off, every step is coupled, and drops no term of a stabilizer.
      provides: ["sparse", "weak-forms", "scalars", "coupled", "stabilizer-coupling", ...pair.provides],
      refuses,
      size: (domain) => sizeOf(domain, pair.cells, pair.velocity),
      defaults: defaultParts(),
      build: (context) => discretize(context, meshOf(context.problem.domain, pair.cells), pair),
    })
}
