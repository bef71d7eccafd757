import type { Plugin } from "@leray/core"
import { Time } from "@leray/integrators"
import { Assembly, Convection, Transport, Viscosity } from "@leray/operators"
import * as direct from "@leray/poisson-direct"
import * as transform from "@leray/poisson-fft"
import { bicgstab, blockGmres, cg, gmres, uzawa } from "@leray/poisson-krylov"
import { geometricMultigrid, multigrid } from "@leray/poisson-multigrid"
import { vaguelette } from "@leray/poisson-wavelet"
import { streamFunction, tensor } from "@leray/space-wavelet"
import { Stabilizer } from "@leray/stabilizers"
import { Stage } from "@leray/stages"
import { TwoFluid } from "@leray/two-fluid"
import { spaces } from "./spaces.ts"

/** One example of each built-in plugin. */
export function parts(): Plugin[] {
  const { theta, bdf, ...plainTimes } = Time
  const { repeat, ...plainStages } = Stage
  const { fromTerms, ...namedStabilizers } = Stabilizer
  const iterative = { multigrid, geometricMultigrid, cg, bicgstab, gmres, blockGmres, uzawa }
  const made = (makers: object): Plugin[] => Object.values(makers).map((make: () => Plugin) => make())
  return [
    ...made(spaces),
    ...[...made(plainTimes), theta(0.5), bdf(2)],
    ...[
      Assembly,
      Convection,
      Viscosity,
      Transport,
      transform,
      direct,
      iterative,
      { vaguelette, tensor, streamFunction },
      namedStabilizers,
      TwoFluid,
    ].flatMap(made),
    fromTerms({
      operator: "pressure-gradient",
      weight: ({ size, viscosity }) => size ** 2 / viscosity,
      fluctuation: "patch",
    }),
    ...[...made(plainStages), repeat({ times: 2 })],
  ]
}
