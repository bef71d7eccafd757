// A continuous P1 predictor, projected onto the Crouzeix–Raviart velocities that conserve mass in each triangle; and
// the two schemes that the paper compares it with.

import { Input, type Rules, type SpacePlugin, type StagePlugin } from "@leray/core"
import { Time } from "@leray/integrators"
import { Convection } from "@leray/operators"
import { Scheme } from "@leray/pipeline"
import { Stage } from "@leray/stages"
import { dardalhonCrouzeixRaviart } from "./dardalhon.ts"
import { explicitConvection, pressureClaims, projectionClaims, stabilityClaims } from "./usual-claims.ts"

const paper = "Bejanov, Guermond and Minev 2005, Int. J. Numer. Meth. Fluids"

type Projection = "stream-function" | "multiplier" | "hybrid"

const projections: Readonly<Record<Projection, () => StagePlugin>> = {
  "stream-function": Stage.projectByStreamFunction,
  multiplier: Stage.projectByMultiplier,
  hybrid: Stage.projectByHybridization,
}

/** The options of the schemes of Bejanov, Guermond and Minev. */
export interface BejanovOptions {
  /** How the projection is solved; the result is the same. The default is `"stream-function"`, the fastest. */
  readonly projection?: Projection | undefined
}

interface Variant {
  readonly maker: string
  readonly order: 1 | 2
  readonly rotational: boolean
}

function locallySolenoidal<Space extends Rules>(space: SpacePlugin<Space>, variant: Variant, options: BejanovOptions) {
  const { maker, order, rotational } = variant
  const fields = { projection: Input.optional(Input.oneOf(...Object.keys(projections))) }
  Input.checkOptions(`Schemes.${maker}`, fields, options)
  const project = projections[options.projection ?? "stream-function"]()
  return Scheme.on(space).pipe(
    Scheme.time(Time.bdf(order)),
    Scheme.operator(Convection.advective({ treatment: "extrapolated" })),
    Scheme.initial(Stage.projectInitialVelocity(), Stage.recoverPressureFromPredictor()),
    Scheme.step(Stage.predictWithGradient(), project, Stage.updateGradient({ rotational })),
    Scheme.output(Stage.recoverPressureFromPredictor()),
    // Theorems 2.1 and 2.2 cover Euler's formula. With BDF2 the layers at the walls limit the pressure's order.
    Scheme.claim({
      timeOrder: order,
      pressureTimeOrder: order === 1 ? 1 : 1.5,
      spaceOrder: 2,
      pressureSpaceOrder: 1,
      solenoidal: true,
      variableStep: true,
      stable: "stokes",
      lacks: {
        stable: explicitConvection,
        anyCut: "A steady state is a solenoidal P1 field, and between walls a diagonal grid has none but rest.",
        pressureInStep: "The multiplier is no pressure, so each reading takes a Poisson solve.",
      },
    }),
  )
}

/** Euler's formula, with forward Euler for convection. The step keeps a pressure gradient, and no pressure. */
export function bejanovP1Cr<Space extends Rules>(space: SpacePlugin<Space>, options: BejanovOptions = {}) {
  const scheme = locallySolenoidal(space, { maker: "bejanovP1Cr", order: 1, rotational: false }, options)
  return scheme.pipe(Scheme.named("bejanov-p1-cr", `${paper}, (4)–(6)`))
}

/** The same with −ν∇(∇·ũ) in the gradient, which lowers the error at low Reynolds numbers. */
export function bejanovP1CrRotational<Space extends Rules>(space: SpacePlugin<Space>, options: BejanovOptions = {}) {
  const scheme = locallySolenoidal(space, { maker: "bejanovP1CrRotational", order: 1, rotational: true }, options)
  return scheme.pipe(Scheme.named("bejanov-p1-cr-rotational", `${paper}, (24)`))
}

/** BDF2 after one Euler step. The paper runs it on Stokes flow; convection is extrapolated, as 2Nⁿ − Nⁿ⁻¹. */
export function bejanovP1CrBdf2<Space extends Rules>(space: SpacePlugin<Space>, options: BejanovOptions = {}) {
  const scheme = locallySolenoidal(space, { maker: "bejanovP1CrBdf2", order: 2, rotational: false }, options)
  return scheme.pipe(Scheme.named("bejanov-p1-cr-bdf2", `${paper}, Figure 4`))
}

/** The paper's first control: incremental projection with Euler's formula, for `Fem.p1isoP2()`. */
export function isoP2P1Incremental<Space extends Rules>(space: SpacePlugin<Space>) {
  return Scheme.on(space).pipe(
    Scheme.time(Time.euler()),
    Scheme.step(
      Stage.predictVelocity(),
      Stage.solvePressureIncrement(),
      Stage.correctVelocity(),
      Stage.updatePressure(),
    ),
    Scheme.claim({
      timeOrder: 1,
      pressureTimeOrder: 1,
      splittingOrder: 2,
      variableStep: true,
      anyCut: true,
      pressureInStep: true,
    }),
    Scheme.claim(projectionClaims),
    Scheme.claim(pressureClaims),
    Scheme.claim((own) => stabilityClaims(own, { kind: "kinetic", pressureWeight: 1 })),
    Scheme.named("iso-p2-p1-incremental", `${paper}, §3.1.1`),
  )
}

/** Its second: Crouzeix–Raviart in both steps, for Stokes flow. Dardalhon et al. later analysed the same algorithm. */
export function crCrIncremental<Space extends Rules>(space: SpacePlugin<Space>) {
  return dardalhonCrouzeixRaviart(space).pipe(Scheme.named("cr-cr-incremental", `${paper}, §3.1.1`))
}
