import { firstThatFits, ifSmall, Input } from "@leray/core"
import { cholesky, lu } from "@leray/poisson-direct"
import { fft } from "@leray/poisson-fft"
import { bicgstab, blockGmres, cg, gmres, uzawa } from "@leray/poisson-krylov"
import { geometricMultigrid, multigrid } from "@leray/poisson-multigrid"
import { vaguelette } from "@leray/poisson-wavelet"
import { streamFunction, tensor } from "@leray/space-wavelet"

/** Solvers of symmetric equations: Poisson, Helmholtz and mass. */
export const Poisson = Input.strict("Poisson", { fft, vaguelette, cholesky, multigrid, geometricMultigrid, cg })

/** Solvers of any linear equation, such as momentum with linearized convection, and of coupled systems. */
export const Solver = Input.strict("Solver", {
  lu,
  bicgstab,
  gmres,
  blockGmres,
  uzawa,
  tensor,
  streamFunction,
  firstThatFits,
  ifSmall,
})
