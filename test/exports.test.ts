import { expect, it } from "vitest"
import * as leray from "leray"

it("leray exports the names that it means to keep, and no others", () => {
  const names = `Assembly Boundary Checkpoints CompositionError Convection Convergence Domain Fem Flow Input
    InputError Mac MemoryError Monitor Mpi OutputError Plugin Poisson Ports RunError Scalar Scheme Schemes Shape Simulation
    Solver SolverError Stabilizer Stage Stretch Time Transport TwoFluid Viscosity Wavelet catalogue drawDiagram findScheme
    findSpace makeVaguelettes parseGmsh plan`
  expect(Object.keys(leray).sort()).toEqual(names.split(/\s+/))
})
