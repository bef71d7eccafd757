// What is known of a weighted product of operands, however it is assembled.

import { InputError, type GroupWeights, type PointOperand } from "@leray/core"
import type { FemLayout } from "../forms/integrals.ts"

/** The test and the trial operand of each integral. */
export type Pairs = readonly (readonly [test: PointOperand, trial: PointOperand])[]

/** What a product is made of. */
export interface Product {
  readonly row: FemLayout
  readonly column: FemLayout
  readonly pairs: Pairs
  readonly weights: GroupWeights
  readonly carrier: { readonly revision: number }
}

const keepsComponents = ({ take }: PointOperand): boolean => take !== "gradient" && take !== "divergence"
const keepsConstants = (it: PointOperand): boolean => it.take === "value" || (it.take === "transport" && !!it.inertia)

/** The number of components that share one matrix. */
export function sharedWidth(row: FemLayout, pairs: Pairs): number {
  return pairs.flat().every(keepsComponents) ? row.components : 1
}

/** The products of a test entry and a trial entry. Components that share the matrix are taken once. */
export function matchedEntries<Entry>(
  { row, column, pairs }: Product,
  width: number,
  expand: (operand: PointOperand, layout: FemLayout) => Entry[][],
): [Entry, Entry][] {
  return pairs.flatMap(([test, trial]) => {
    const [tests, trials] = [expand(test, row), expand(trial, column)]
    if (tests.length !== trials.length) {
      const sizes = `"${test.take}" has ${tests.length} and "${trial.take}" has ${trials.length}`
      throw new InputError({ message: `The operands of an integral need the same number of components, but ${sizes}.` })
    }
    return tests
      .slice(0, tests.length / width)
      .flatMap((entries, c) => entries.flatMap((left) => trials[c].map((right): [Entry, Entry] => [left, right])))
  })
}

/** All of a product's form but its action. */
export function describeProduct({ row, column, pairs, weights, carrier }: Product) {
  const isCarried = pairs.flat().some(({ take }) => take === "transport")
  return {
    row,
    column,
    symmetric: pairs.every(([test, trial]) => test === trial),
    ignoresConstants: !pairs.some(([, trial]) => keepsConstants(trial)),
    get revision() {
      return weights.revision + (isCarried ? carrier.revision : 0)
    },
  }
}
