import {
  Input,
  InputError,
  lazy,
  type Form,
  type Integral,
  type Layout,
  type Toolkit,
  type WeakForms,
} from "@leray/core"
import { outflowPenalty } from "./boundary/outflow.ts"
import type { Sides } from "./boundary/sides.ts"
import { isContinuous } from "./elements/element.ts"
import type { Assembler } from "./forms/assembler.ts"
import { convectionForm } from "./forms/convection.ts"
import { integralForm, type Piece } from "./forms/integrals.ts"
import { checkLumping, lumpingRatio, massOf } from "./forms/mass.ts"
import { cellOperands, facetOperands } from "./forms/operands.ts"
import { algebraicPoisson, type PoissonParts } from "./forms/poisson.ts"
import type { Host } from "./pressure-equation/equation.ts"
import { cellDiameters } from "./scales.ts"

/** The layout, as one of a space's own. */
export function ownLayout<Own extends Layout>(layouts: readonly Own[], layout: Layout): Own {
  const own = layouts.find((it) => it === layout)
  if (own) return own
  throw new InputError({ message: `The layout ${layout?.name} is not this space's. Use its velocity or its pressure.` })
}

function pieceOf({ mesh, offsets }: Assembler, integral: Integral): Piece {
  const names = Object.keys(mesh.sides)
  const cells = offsets.at(-1)!
  const operand = Input.oneOf(...cellOperands, ...(integral?.sides ? facetOperands : []))
  const weight = Input.rule(
    `a finite number, or a Float64Array with one for each of the ${cells} cells`,
    (it) =>
      Number.isFinite(it) || ((it as Float64Array)?.length === cells && (it as Float64Array).every(Number.isFinite)),
  )
  const sides = Input.listOf(`an array of sides out of ${Input.show(names)}`, Input.oneOf(...names))
  const rules = { test: operand, trial: operand, weight: Input.optional(weight), sides: Input.optional(sides) }
  Input.checkOptions("An integral", rules, integral)
  return {
    ...integral,
    // The matrix is assembled later, when the caller may have reused the array.
    weight: typeof integral.weight === "object" ? integral.weight.slice() : integral.weight,
    regions: integral.sides?.flatMap((side) => mesh.sides[side]),
  }
}

/** The toolkit of a space. */
export function makeToolkit(
  assembler: Assembler,
  { velocity, pressure, own }: Pick<Host, "velocity" | "pressure" | "own">,
  sides: Sides,
  algebraic: PoissonParts & { readonly lumped: boolean },
  atPoints: Pick<WeakForms, "atPoints" | "onPatches" | "unconstrained">,
): Toolkit {
  const outlets = sides.facets("outflow")
  const diffusions = new Map<Layout, Form>()
  const cellSizes = lazy(() => cellDiameters(assembler.mesh))
  const lumpedPoisson = lazy(() => {
    checkLumping(velocity.nodes)
    return algebraicPoisson(assembler, algebraic)
  })
  // A projection is stable only if its operator is at least −D M⁻¹ G. With consistent mass that takes a factor.
  const brokenPoisson = lazy(() =>
    algebraic.lumped ? lumpedPoisson() : algebraicPoisson(assembler, algebraic, lumpingRatio(velocity.nodes)),
  )
  return {
    diffusion(layout) {
      if (layout === pressure && !isContinuous(pressure.nodes.bases[0])) return brokenPoisson()
      if (!diffusions.has(layout)) {
        const robin = layout === pressure ? outflowPenalty(velocity.nodes, sides.facets("outflow", "traction")) : []
        const pieces: Piece[] = [{ test: "gradient", trial: "gradient" }, ...robin]
        const form = integralForm(assembler, own(layout), own(layout), pieces)
        diffusions.set(layout, layout === velocity ? sides.viscous(form, 0) : form)
      }
      return diffusions.get(layout)!
    },
    convection: (layout, form, { backflow }) =>
      convectionForm({ assembler, velocity, layout: own(layout), form, outlets: backflow ? outlets : [] }),
    weakForms: {
      get cellSizes() {
        return cellSizes()
      },
      form(row, column, integrals) {
        const pieces = integrals.map((integral) => pieceOf(assembler, integral))
        return integralForm(assembler, own(row), own(column), pieces)
      },
      withSides: sides.viscous,
      mass(layout, kind) {
        Input.check("The kind of mass", Input.oneOf("consistent", "lumped"), kind)
        return massOf(assembler, own(layout), kind)
      },
      lumpedPoisson,
      ...atPoints,
    },
  }
}
