import type { Rules } from "@leray/core"
import { check, objections } from "./check.ts"
import { claimsOf, describe } from "./describe.ts"
import * as Compose from "./scheme.ts"
import type { Placed } from "./verdict.ts"

/** A numerical method, as a value. The type parameters let `tsc` check the composition; leave them out to take any. */
export type Scheme<Space extends Rules = Rules, Parts extends Placed = Placed> = Compose.Scheme<Space, Parts>

/** Composes schemes from plugins: `Scheme.on(space).pipe(Scheme.time(…), Scheme.step(…), …)`. */
export const Scheme = { ...Compose, check, objections, claimsOf, describe }
