import * as Input from "../input.ts"
import { scalarData, vectorData, type ScalarData, type VectorData } from "./data.ts"

/** The condition on one side of a domain. */
export type Boundary = { readonly _tag: "leray/Boundary" } & (
  | { readonly kind: "wall" | "outflow" | "axis" }
  | { readonly kind: "slip"; readonly friction?: number | undefined }
  | { readonly kind: "velocity" | "traction"; readonly data: VectorData }
  | { readonly kind: "pressure"; readonly data: ScalarData }
)

/** The options of `Boundary.slip`. */
export interface SlipOptions {
  /** The α of Navier's condition: the side holds the fluid back with the shear stress μ α u. 1/α is the slip length. */
  readonly friction?: number | undefined
}

const _tag = "leray/Boundary"

/** Makes boundary conditions. Each means the same under every scheme; a scheme that cannot impose one refuses. */
export const Boundary = Input.strict("Boundary", {
  /** A wall at rest: u = 0. Where it meets another side, the wall wins. */
  wall: (): Boundary => ({ _tag, kind: "wall" }),

  /** A given velocity: a moving wall or an inflow. */
  velocity(data: VectorData): Boundary {
    Input.check("The argument of Boundary.velocity", vectorData(2, 3), data)
    return { _tag, kind: "velocity", data }
  },

  /** No flow through the side, and no shear stress on it but that of `friction`. */
  slip(options: SlipOptions = {}): Boundary {
    Input.checkOptions("Boundary.slip", { friction: Input.optional(Input.nonNegative) }, options)
    return { _tag, kind: "slip", ...(options.friction ? { friction: options.friction } : {}) }
  },

  /** The axis y = 0 of an axisymmetric flow. No fluid crosses it. */
  axis: (): Boundary => ({ _tag, kind: "axis" }),

  /** ν ∂u/∂n − (p/ρ) n = 0, and ½ (u·n) u in place of the 0 where fluid comes back in. */
  outflow: (): Boundary => ({ _tag, kind: "outflow" }),

  /** A given μ ∂u/∂n − p n, in units of pressure, with n outward. Unlike an outflow, it has no term for backflow. */
  traction(data: VectorData): Boundary {
    Input.check("The argument of Boundary.traction", vectorData(2, 3), data)
    return { _tag, kind: "traction", data }
  },

  /** A given static pressure, with no tangential velocity. */
  pressure(data: ScalarData): Boundary {
    Input.check("The argument of Boundary.pressure", scalarData, data)
    return { _tag, kind: "pressure", data }
  },
})

/** Whether the flow through a side with this condition is part of the solution. */
export function isOpen(condition: { readonly kind: string }): boolean {
  return condition.kind === "outflow" || condition.kind === "pressure" || condition.kind === "traction"
}
