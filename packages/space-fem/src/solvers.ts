// A Cholesky factor solves several times faster than any iteration, so it is the default while it is quick to make
// and to store: up to about 3 s and 500 MB. The limits count the unknowns of all components, which share one factor.

import { firstThatFits, ifSmall, type Part } from "@leray/core"
import { Transport } from "@leray/operators"
import { cholesky } from "@leray/poisson-direct"
import { bicgstab, cg } from "@leray/poisson-krylov"
import { multigrid } from "@leray/poisson-multigrid"

/** The solvers that a finite element space brings. */
function defaultSolvers(): Part[] {
  const pressure = ifSmall(cholesky(), { in2d: 600_000, in3d: 35_000 })
  const velocity = ifSmall(cholesky(), { in2d: 1_000_000, in3d: 60_000 })
  return [
    { slot: "poisson", solver: firstThatFits(pressure, multigrid(), cg()) },
    { slot: "mass", solver: firstThatFits(velocity, cg()) },
    { slot: "momentum", solver: firstThatFits(velocity, cg(), bicgstab()) },
    { slot: "scalar", solver: firstThatFits(pressure, cg(), bicgstab()) },
  ]
}

/** All that it brings besides the terms of momentum: the solvers, and the terms of any scalars. */
export function defaultParts(): Part[] {
  return [{ terms: Transport.advection() }, { terms: Transport.diffusion() }, ...defaultSolvers()]
}
