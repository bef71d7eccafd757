import { Input } from "@leray/core"
import { bdf } from "./bdf.ts"
import { leapfrog } from "./leapfrog.ts"
import { adamsBashforth2, averaged, euler, theta } from "./one-step.ts"
import { rk3 } from "./runge-kutta.ts"
import { steady } from "./steady.ts"

export type { ThetaOptions } from "./one-step.ts"
export type { Integrator } from "./plugin.ts"

/** Time formulas. In their equations A holds the implicit terms and E the others. */
export const Time = Input.strict("Time", { euler, theta, averaged, adamsBashforth2, bdf, leapfrog, rk3, steady })

export type { BdfOptions } from "./bdf.ts"
