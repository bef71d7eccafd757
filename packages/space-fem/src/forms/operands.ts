// What each operand of a weak form takes of a function, as sums of simple factors.

import { InputError, type Operand } from "@leray/core"
import type { FemMesh } from "../integration.ts"

/** A multiple of one component of a function. */
export interface Factor {
  readonly component: number
  readonly scale: number
  /** The axis along which it is differentiated, or −1. */
  readonly along: number
  /** The axis of the normal that multiplies it, or −1. */
  readonly normal: number
  /** Whether it is divided by the radius, as the hoop terms of a body of revolution are. */
  readonly hoop: boolean
}

/** The operands that are defined on facets only. */
export const facetOperands: readonly Operand[] = ["normal", "normal-gradient"]

/** The operands that are defined everywhere. */
export const cellOperands: readonly Operand[] = ["value", "gradient", "divergence", "strain", "curl"]

/** Whether an operand takes derivatives. */
export function differentiates(operand: Operand): boolean {
  return operand !== "value" && operand !== "normal"
}

function factor(component: number, rest: Partial<Factor> = {}): Factor {
  return { component, scale: 1, along: -1, normal: -1, hoop: false, ...rest }
}

/** The components of an operand, each as a sum of factors. The revolved angle's own components come last. */
export function expand(operand: Operand, components: number, { dimension, revolved }: FemMesh): Factor[][] {
  const all = Array.from({ length: components }, (_, component) => component)
  const axes = Array.from({ length: dimension }, (_, axis) => axis)
  const hoop = revolved && components === dimension ? [[factor(1, { hoop: true })]] : []
  const slope = (component: number, along: number, scale = 1): Factor => factor(component, { along, scale })
  if (operand === "value") return all.map((c) => [factor(c)])
  if (operand === "gradient") return [...all.flatMap((c) => axes.map((b) => [slope(c, b)])), ...hoop]
  if (components !== dimension) {
    throw new InputError({ message: `The operand "${operand}" needs a vector field; for a scalar use "gradient".` })
  }
  if (operand === "divergence") return [[...all.map((c) => slope(c, c)), ...hoop.flat()]]
  if (operand === "normal") return [all.map((c) => factor(c, { normal: c }))]
  if (operand === "normal-gradient") return axes.map((along) => all.map((c) => factor(c, { along, normal: c })))
  if (operand === "curl") {
    return (dimension === 2 ? [0] : [1, 2, 0]).map((a) => [slope((a + 1) % 3, a), slope(a, (a + 1) % 3, -1)])
  }
  const strain = (c: number, b: number): Factor[] => (b === c ? [slope(c, c)] : [slope(c, b, 0.5), slope(b, c, 0.5)])
  return [...all.flatMap((c) => axes.map((b) => strain(c, b))), ...hoop]
}

/** The products of factors that go into one pair of components. The test factor holds the scale of each. */
export interface Products {
  readonly row: number
  readonly column: number
  readonly pairs: [test: Factor, trial: Factor][]
}

/** The dot product of two expanded operands, with like terms collected. */
export function productsOf(tests: readonly Factor[][], trials: readonly Factor[][]): Products[] {
  const blocks = new Map<string, Map<string, [Factor, Factor]>>()
  const kind = ({ along, normal, hoop }: Factor): string => [along, normal, hoop].join()
  tests.forEach((sum, k) => {
    for (const [left, right] of sum.flatMap((it) => trials[k].map((other) => [it, other]))) {
      const place = `${left.component} ${right.component}`
      const pairs = blocks.get(place) ?? new Map<string, [Factor, Factor]>()
      const key = `${kind(left)} ${kind(right)}`
      const scale = (pairs.get(key)?.[0].scale ?? 0) + left.scale * right.scale
      blocks.set(
        place,
        pairs.set(key, [
          { ...left, scale },
          { ...right, scale: 1 },
        ]),
      )
    }
  })
  return [...blocks.values()].map((block) => {
    const pairs = [...block.values()]
    return { row: pairs[0][0].component, column: pairs[0][1].component, pairs }
  })
}
