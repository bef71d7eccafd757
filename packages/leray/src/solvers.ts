import { firstThatFits } from "@leray/core"
import { cholesky, lu } from "@leray/poisson-direct"
import { fft } from "@leray/poisson-fft"
import { bicgstab, cg, gmres } from "@leray/poisson-krylov"
import { vaguelette } from "@leray/poisson-wavelet"

/** Solvers of symmetric equations: Poisson, Helmholtz and mass. */
export const Poisson = { fft, vaguelette, cholesky, cg }

/** Solvers of any linear equation, such as momentum with linearized convection. */
export const Solver = { lu, bicgstab, gmres, firstThatFits }
