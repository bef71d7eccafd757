// Each rule of the language itself, whatever the parts: a scheme that compiles, its twin that must not, and the message.

const stages =
  "Stage.predictVelocity(), Stage.solvePressureIncrement(), Stage.correctVelocity(), Stage.updatePressure()"
const step = `Scheme.step(${stages})`
const vanKan = (space: string, ...parts: string[]) => `Schemes.vanKan(${space}).pipe(${parts.join(", ")})`
const mac = (...parts: string[]) => vanKan("Mac.grid()", ...parts)

/** A stage from outside the catalogue. */
const own = (rules: string) => `Plugin.stage({ id: "a", package: "a", summary: "A.", ${rules}, build: () => () => {} })`
const giver = own('provides: ["tea"]')
const needy = (key: string) => own(`${key}: { tea: "It needs tea." }`)

export const language: Record<string, [right: string, wrong: string, message: string]> = {
  "a scheme has a time formula": [
    `Scheme.on(Mac.grid()).pipe(Scheme.time(Time.euler()), ${step})`,
    `Scheme.on(Mac.grid()).pipe(${step})`,
    "The scheme has no time formula",
  ],
  "a scheme has a step": [
    `Scheme.on(Mac.grid()).pipe(${step}, Scheme.time(Time.euler()))`,
    `Scheme.on(Mac.grid()).pipe(Scheme.initial(${stages}), Scheme.time(Time.euler()))`,
    "The scheme has no stages",
  ],
  "what a part requires, any other may provide": [
    mac(`Scheme.step(${needy("requires")}, ${stages}, ${giver})`),
    mac(`Scheme.step(${needy("requires")}, ${stages})`),
    "It needs tea.",
  ],
  "what a stage comes after, an earlier one provides": [
    mac(`Scheme.step(${giver}, ${stages}, ${needy("after")})`),
    mac(`Scheme.step(${needy("after")}, ${stages}, ${giver})`),
    "It needs tea.",
  ],
  "order counts through a loop": [
    mac(`Scheme.step(${giver}, Stage.repeat({ times: 2 }, ${needy("after")}, ${stages}))`),
    mac(`Scheme.step(Stage.repeat({ times: 2 }, ${needy("after")}, ${stages}), ${giver})`),
    "It needs tea.",
  ],
  "each list of stages has its own order": [
    mac(`Scheme.startup(1, ${giver}, ${needy("after")}, ${stages})`),
    mac(`Scheme.step(${giver}, ${stages})`, `Scheme.startup(1, ${needy("after")}, ${stages})`),
    "It needs tea.",
  ],
  "what runs only at first provides nothing that lasts": [
    mac(`Scheme.step(${stages}, ${needy("requires")})`, `Scheme.output(${giver})`),
    mac(`Scheme.step(${stages}, ${needy("requires")})`, `Scheme.initial(${giver})`),
    "It needs tea.",
  ],
  "unchecked waives what is only unsafe": [
    mac(`Scheme.output(${needy("safeWith")})`, 'Scheme.unchecked("why")'),
    mac(`Scheme.output(${needy("safeWith")})`),
    "It needs tea.",
  ],
  "unchecked waives nothing that is required": [
    mac(`Scheme.output(${needy("requires")}, ${giver})`, 'Scheme.unchecked("why")'),
    mac(`Scheme.output(${needy("requires")})`, 'Scheme.unchecked("why")'),
    "It needs tea.",
  ],
  "a part replaces the one of its role, and no other": [
    vanKan("Fem.p2p1()", "Scheme.poisson(Poisson.fft())", 'Scheme.solver("poisson", Poisson.cg())'),
    vanKan("Fem.p2p1()", "Scheme.poisson(Poisson.fft())", 'Scheme.solver("mass", Poisson.cg())'),
    "Poisson.fft() needs",
  ],
  "a scheme that is moved is judged on its new space": [
    vanKan("Fem.p1p1()", "Scheme.space(Fem.p2p1())"),
    vanKan("Fem.p2p1()", "Scheme.space(Fem.p1p1())"),
    "needs an inf-sup stable pair",
  ],
  "Scheme.check judges without a simulation": [
    "(Scheme.check(Schemes.kimMoin(Mac.grid())), Schemes.chorin(Mac.grid()))",
    "(Scheme.check(Schemes.kimMoin(Fem.p2p1())), Schemes.chorin(Mac.grid()))",
    "needs wall values of a pressure gradient",
  ],
  "a line takes its own kind of part": [
    vanKan("Fem.p2p1()", "Scheme.stabilizer(Stabilizer.gradDiv())"),
    vanKan("Fem.p2p1()", "Scheme.operator(Stabilizer.gradDiv())"),
    `Type '"stabilizer"' is not assignable to type '"operator"'`,
  ],
  "a solver goes into a slot that exists": [
    mac('Scheme.solver("mass", Poisson.cg())'),
    mac('Scheme.solver("pressure", Poisson.cg())'),
    `Argument of type '"pressure"' is not assignable to parameter of type 'SolverSlot'`,
  ],
  "a claim is one that the suite measures": [
    mac("Scheme.claim({ timeOrder: 2 })"),
    mac("Scheme.claim({ timeOrdre: 2 })"),
    "'timeOrdre' does not exist in type 'ClaimsFor'",
  ],
}
