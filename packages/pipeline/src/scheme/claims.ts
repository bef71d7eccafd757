import { Input } from "@leray/core"

/** What a scheme promises. The conformance suite measures each of these. */
export interface Claims {
  /** The order in time of the velocity, in L². */
  readonly timeOrder?: number | undefined
  /** The order in time of the pressure, in L². */
  readonly pressureTimeOrder?: number | undefined
  /** The order in space of the velocity, in L². */
  readonly spaceOrder?: number | undefined
}

/** Throws an `InputError` unless these are valid claims. */
export function checkClaims(claims: Claims): void {
  const order = Input.optional(Input.positive)
  Input.checkOptions("Scheme.claim", { timeOrder: order, pressureTimeOrder: order, spaceOrder: order }, claims)
}
