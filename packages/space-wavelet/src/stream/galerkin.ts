import { CompositionError, Plugin, sentences, type LinearProblem } from "@leray/core"

const cannotSolve = ({ name }: LinearProblem): string =>
  `Solver.streamFunction() cannot solve ${name}: it is for velocity and pressure together. ` +
  'Use Scheme.solver("coupled", Solver.streamFunction()).'

/**
 * Solves a coupled system in a basis of divergence-free velocities, where the pressure drops out. The pressure is then
 * found from what is left of the momentum equation.
 */
export function streamFunction() {
  return Plugin.solver({
    id: "Solver.streamFunction",
    package: "@leray/space-wavelet",
    summary: "Galerkin's method in the space's divergence-free basis.",
    equations: ["u = lifting + curl ψ,  (A u, curl w) = (f, curl w) for all w"],
    source: "Kadri Harouna and Perrier 2015, (3.3)",
    requires: {
      "solenoidal-basis": sentences(
        "Solver.streamFunction() needs a space with a divergence-free basis, such as Wavelet.divergenceFree().",
        "On this space use Solver.lu() or Solver.uzawa().",
      ),
    },
    cannotSolve,
    build({ problem }) {
      throw new CompositionError({ message: cannotSolve(problem) })
    },
    coupled: {
      cannotSolve: ({ name, solenoidal }) =>
        solenoidal
          ? undefined
          : `Solver.streamFunction() cannot solve ${name}, which is not made of mass and viscosity alone. ` +
            'Use Viscosity.laplacian() and convection with the treatment "extrapolated", or Solver.uzawa().',
      build: ({ problem }) => problem.solenoidal!(),
    },
  })
}
