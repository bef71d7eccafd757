// Each rule of the language, as the text of a scheme. Both tsc and the run-time check are given the same text.

const correction = (update = "") =>
  `Scheme.step(Stage.predictVelocity(), Stage.solvePressureIncrement(), Stage.correctVelocity(), Stage.updatePressure(${update}))`
const on = (space, ...parts) => `Scheme.on(${space}).pipe(Scheme.time(Time.bdf(2)), ${parts.join(", ")})`

export const valid = {
  "the design's example": on(
    "Fem.p2p1()",
    "Scheme.operator(Convection.skew())",
    "Scheme.poisson(Poisson.cholesky())",
    correction("{ rotational: true }"),
    "Scheme.claim({ timeOrder: 2 })",
  ),
  "the transform on a staggered grid": on("Mac.grid()", "Scheme.poisson(Poisson.fft())", correction()),
  "a solver that is replaced": on(
    "Fem.p2p1()",
    "Scheme.poisson(Poisson.fft())",
    correction(),
    "Scheme.poisson(Poisson.cg())",
  ),
  "equal order, stabilized after the step": on(
    "Fem.p1p1()",
    correction(),
    "Scheme.stabilizer(Stabilizer.pressureLaplacian())",
  ),
  "equal order, unchecked": on("Fem.p1p1()", correction(), 'Scheme.unchecked("to see the spurious modes")'),
  "equal order without pressure in the predictor": "Schemes.chorin(Fem.p1p1())",
  "a catalogue scheme, piped further": "Schemes.vanKan(Fem.p2p1()).pipe(Scheme.stabilizer(Stabilizer.gradDiv()))",
  "equal order without a projection": "Schemes.pachecoSavBdf2(Fem.p1p1(), { gamma: 10 })",
  "a loop": on(
    "Mac.grid()",
    "Scheme.step(Stage.repeat({ times: 2 }, Stage.predictVelocity(), Stage.solvePressureIncrement(), Stage.updatePressure()), Stage.correctVelocity())",
  ),
  "equal order, stabilized by its pressure equation": "Schemes.minevSip(Fem.p1p1())",
  "a general scheme on wavelets": "Schemes.chorin(Wavelet.divergenceFree())",
  "a space's own projector, by name": "Schemes.waveletProjectionLid(Wavelet.divergenceFree({ degree: 3 }))",
  "a projection on a space that has no projector": on(
    "Mac.grid()",
    "Scheme.step(Stage.predictVelocity(), Stage.project(), Stage.updatePressure())",
  ),
  "a scheme whose parts tsc does not know": "catalogue[0].make(Mac.grid())",
}

/** The scheme, and words of the sentence that refuses it. */
export const invalid = {
  "the transform on finite elements": [
    on("Fem.p2p1()", "Scheme.poisson(Poisson.fft())", correction()),
    "Poisson.fft() needs the grid of a space such as Mac.grid(). Use Poisson.cg(), or on finite elements",
  ],
  "the transform on finite elements, even unchecked": [
    on("Fem.p2p1()", "Scheme.poisson(Poisson.fft())", correction(), 'Scheme.unchecked("trying")'),
    "Poisson.fft() needs the grid",
  ],
  "unstabilized equal order": [on("Fem.p1p1()", correction()), "This coupling needs an inf-sup stable pair"],
  "unstabilized equal order, from the catalogue": ["Schemes.bdf2Coupled(Fem.p1p1())", "needs an inf-sup stable pair"],
  "a correction before any pressure solve": [
    on(
      "Mac.grid()",
      "Scheme.step(Stage.predictVelocity(), Stage.correctVelocity(), Stage.solvePressureIncrement(), Stage.updatePressure())",
    ),
    "Stage.correctVelocity() comes before any pressure solve, so it has nothing to correct with",
  ],
  "a loop in the wrong order": [
    on(
      "Mac.grid()",
      "Scheme.step(Stage.repeat({ times: 2 }, Stage.solvePressureIncrement(), Stage.predictVelocity(), Stage.updatePressure()))",
    ),
    "Stage.solvePressureIncrement() has no velocity to work on yet",
  ],
  "a projector that the space lacks": [
    on(
      "Mac.grid()",
      'Scheme.step(Stage.predictVelocity(), Stage.project({ using: "free-slip" }), Stage.updatePressure())',
    ),
    "names a projector that this space does not have",
  ],
  "a factored step on a staggered grid": [
    "Schemes.waveletProjectionCn(Mac.grid())",
    "needs a space of tensor products",
  ],
  "a stream function on finite elements": ["Schemes.waveletGalerkinStokes(Fem.p2p1())", "with a divergence-free basis"],
  "wall values that wavelets lack": ["Schemes.kimMoin(Wavelet.divergenceFree())", "needs wall values of a pressure"],
  "a pressure history with equal order": ["Schemes.guermondQuartapelle(Fem.p1p1())", "needs an inf-sup stable pair"],
  "a pressure history with a discontinuous pressure": [
    "Schemes.guermondQuartapelle(Fem.q2p1())",
    "Stage.deferCorrection() needs finite elements with a continuous pressure",
  ],
  "the consistent pressure equation with a discontinuous pressure": [
    "Schemes.pachecoSavBdf2(Fem.q2p1())",
    "The consistent pressure equation needs finite elements with a continuous pressure",
  ],
  "outlets without grad-div": [
    on("Fem.p2p1()", "Scheme.step(Stage.predictVelocity(), Stage.solveConsistentPressure({ outlets: true }))"),
    "needs grad-div",
  ],
  "an auxiliary variable that the pressure does not know of": [
    on(
      "Fem.p2p1()",
      "Scheme.step(Stage.predictWithAuxiliary(), Stage.solvePressureIncrement(), Stage.updatePressure())",
    ),
    "needs a stage that solves for ψp",
  ],
  "characteristics with unstabilized equal order": [
    "Schemes.minevSplitting1(Fem.p2p2())",
    "needs an inf-sup stable pair",
  ],
  "a stabilized increment with a discontinuous pressure": [
    "Schemes.minevSip(Fem.q2p1())",
    "the pressure must be continuous",
  ],
  "the transform under the unsplit operator of two fluids": [
    "Schemes.twoFluidUnsplit(Mac.grid()).pipe(Scheme.poisson(Poisson.fft()))",
    "TwoFluid.solvePressure() has variable coefficients, which a transform such as Poisson.fft() cannot take",
  ],
  "no time formula": [`Scheme.on(Mac.grid()).pipe(${correction()})`, "The scheme has no time formula"],
  "no stages": ["Scheme.on(Mac.grid()).pipe(Scheme.time(Time.euler()))", "The scheme has no stages"],
  "a pressure that is never updated": [
    on("Mac.grid()", "Scheme.step(Stage.predictVelocity(), Stage.solvePressureIncrement(), Stage.correctVelocity())"),
    "Stage.predictVelocity() uses a pressure that no stage updates",
  ],
  "wall values that finite elements lack": ["Schemes.kimMoin(Fem.p2p1())", "needs wall values of a pressure gradient"],
  "a weak form on a staggered grid": [
    "Schemes.vanKan(Mac.grid()).pipe(Scheme.stabilizer(Stabilizer.gradDiv()))",
    "Stabilizer.gradDiv() needs finite elements",
  ],
}

export const names =
  "Boundary, catalogue, Convection, Domain, Fem, Flow, Mac, Plugin, Poisson, Scheme, Schemes, Simulation, Stabilizer, Stage, Time, Wavelet"

/** The text of a simulation with a scheme. */
export const simulationWith = (scheme) => `Simulation.make({
  flow: Flow.make({ domain: Domain.box({ size: [1, 1], cells: [4, 4] }), viscosity: 1, otherwise: Boundary.wall() }),
  scheme: ${scheme},
  until: 1,
})`
