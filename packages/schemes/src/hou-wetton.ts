// Hou and Wetton's schemes: centred advective convection, and leapfrog with Crank–Nicolson over two steps.

import { Input, type Rules, type SpacePlugin, type TimePlugin } from "@leray/core"
import { Time } from "@leray/integrators"
import { Convection, Viscosity } from "@leray/operators"
import { Scheme } from "@leray/pipeline"
import { Stage } from "@leray/stages"
import { explicitConvection, projectionClaims } from "./usual-claims.ts"

const paper = "Hou and Wetton 1993, SIAM J. Numer. Anal. 30, 609–629"

function leapfrogOn<Space extends Rules>(space: SpacePlugin<Space>) {
  return Scheme.on(space).pipe(
    Scheme.time(Time.leapfrog()),
    Scheme.operator(Convection.advective({ treatment: "explicit" })),
    Scheme.claim((space) => ({
      spaceOrder: space.traits.order,
      lacks: { stable: explicitConvection, variableStep: "Leapfrog is centred only if the step is constant." },
    })),
  )
}

/** The equations du/dt = Π(f − N(u) + νLu), advanced by an explicit formula: `Time.rk3()` unless one is given. */
export function houWettonSemidiscrete<Space extends Rules>(
  space: SpacePlugin<Space>,
  options: { readonly time?: TimePlugin<Rules<string, never, never, never>> | undefined } = {},
) {
  const timeRule = Input.tagged("a time formula, such as Time.adamsBashforth2()", "leray/Plugin")
  Input.checkOptions("Schemes.houWettonSemidiscrete", { time: Input.optional(timeRule) }, options)
  const time = (options.time ?? Time.rk3()) as ReturnType<typeof Time.rk3>
  const { order } = time.formula
  return Scheme.on(space).pipe(
    Scheme.time(time),
    Scheme.operator(Convection.advective({ treatment: "extrapolated" })),
    Scheme.operator(Viscosity.laplacian({ treatment: "extrapolated" })),
    Scheme.initial(Stage.projectInitialVelocity()),
    Scheme.step(Stage.predictVelocity({ pressure: "none" }), Stage.solvePressureIncrement(), Stage.correctVelocity()),
    Scheme.output(Stage.recoverPressure()),
    Scheme.claim({
      timeOrder: order,
      pressureTimeOrder: order,
      splittingOrder: order,
      lacks: { stable: "Convection and viscosity are explicit, which limits the step." },
    }),
    Scheme.claim(projectionClaims),
    Scheme.named("hou-wetton-semidiscrete", `${paper}, (24)–(26)`),
  )
}

/** The scheme of their Theorem 2.8: the saddle point is solved exactly. */
export function houWettonCoupled<Space extends Rules>(space: SpacePlugin<Space>) {
  return leapfrogOn(space).pipe(
    Scheme.step(Stage.solveCoupled()),
    Scheme.claim({ timeOrder: 2, pressureTimeOrder: 2, solenoidal: true }),
    Scheme.named("hou-wetton-coupled", `${paper}, (93)–(95)`),
  )
}

/**
 * The scheme that they compute with: `passes` pressure corrections (their J; 3 by default), then a momentum solve.
 * The paper does not print that last solve, but one pass is unstable without it.
 */
export function houWettonIterated<Space extends Rules>(
  space: SpacePlugin<Space>,
  options: { readonly passes?: number | undefined } = {},
) {
  Input.checkOptions("Schemes.houWettonIterated", { passes: Input.optional(Input.count) }, options)
  const times = options.passes ?? 3
  return leapfrogOn(space).pipe(
    Scheme.step(
      Stage.repeat({ times }, Stage.predictVelocity(), Stage.solvePressureIncrement(), Stage.updatePressure()),
      Stage.predictVelocity(),
    ),
    Scheme.claim({
      timeOrder: 2,
      pressureTimeOrder: 1.5,
      splittingOrder: 2,
      lacks: { solenoidal: "A fixed number of passes leaves a small divergence." },
    }),
    Scheme.named("hou-wetton-iterated", `${paper}, (96) and (97)`),
  )
}

/** A projection without pressure in the predictor. It is first order unless the box is periodic. */
export function houWettonSplit<Space extends Rules>(space: SpacePlugin<Space>) {
  return leapfrogOn(space).pipe(
    Scheme.step(
      Stage.predictVelocity({ pressure: "none" }),
      Stage.solvePressureIncrement(),
      Stage.correctVelocity(),
      Stage.updatePressure(),
    ),
    Scheme.claim({
      timeOrder: 1,
      pressureTimeOrder: 1,
      splittingOrder: 1,
      solenoidal: true,
      lacks: {
        atRest: "The predictor has no pressure to balance a force at the walls.",
        higherTimeOrder: "The splitting is of first order at walls.",
      },
    }),
    Scheme.named("hou-wetton-split", `${paper}, (106) and (107)`),
  )
}

/** The pressure first and then the velocity, with no iteration and no projection. For periodic boxes only. */
export function houWettonPeriodic<Space extends Rules>(space: SpacePlugin<Space>) {
  return leapfrogOn(space).pipe(
    Scheme.step(Stage.solvePressureFirst(), Stage.predictVelocity()),
    Scheme.claim({
      timeOrder: 2,
      pressureTimeOrder: 2,
      splittingOrder: 2,
      solenoidal: true,
      lacks: { convergesWithWalls: "At a wall the divergence and the Laplacian do not commute." },
    }),
    Scheme.named("hou-wetton-periodic", `${paper}, (103) and (104)`),
  )
}
