import * as Input from "../input.ts"
import { scalarData, vectorData, type ScalarData, type VectorData } from "./data.ts"

/** The condition on one side of a domain. */
export type Boundary = { readonly _tag: "leray/Boundary" } & (
  | { readonly kind: "wall" | "slip" | "outflow" | "axis" }
  | { readonly kind: "velocity"; readonly data: VectorData }
  | { readonly kind: "pressure"; readonly data: ScalarData }
)

const _tag = "leray/Boundary"

/** Makes boundary conditions. Each means the same under every scheme; a scheme that cannot impose one refuses. */
export const Boundary = {
  /** A wall at rest: u = 0. Where it meets another side, the wall wins. */
  wall: (): Boundary => ({ _tag, kind: "wall" }),

  /** A given velocity: a moving wall or an inflow. */
  velocity(data: VectorData): Boundary {
    Input.check("The argument of Boundary.velocity", vectorData(2, 3), data)
    return { _tag, kind: "velocity", data }
  },

  /** No flow through the side and no shear stress on it. */
  slip: (): Boundary => ({ _tag, kind: "slip" }),

  /** The axis y = 0 of an axisymmetric flow. No fluid crosses it. */
  axis: (): Boundary => ({ _tag, kind: "axis" }),

  /** ν ∂u/∂n − (p/ρ) n = 0, and ½ (u·n) u in place of the 0 where fluid comes back in. */
  outflow: (): Boundary => ({ _tag, kind: "outflow" }),

  /** A given static pressure, with no tangential velocity. */
  pressure(data: ScalarData): Boundary {
    Input.check("The argument of Boundary.pressure", scalarData, data)
    return { _tag, kind: "pressure", data }
  },
}

/** Whether the flow through a side with this condition is part of the solution. */
export function isOpen(condition: { readonly kind: string }): boolean {
  return condition.kind === "outflow" || condition.kind === "pressure"
}
