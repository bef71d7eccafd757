import { axisNames, Boundary, Flow, Input, InputError, type FlowOptions, type Place } from "@leray/core"
import { checkFit } from "./fit.ts"
import { compile, derivative, parse, reservedNames, sum, type Formula } from "./formula.ts"

/** A formula of x, y, z and t, such as `"sin(pi x) cos(t)"`; or a constant. */
export type FormulaText = string | number

type Shared = "domain" | "viscosity" | "dynamicViscosity" | "density" | "boundaries" | "otherwise" | "axisymmetric"

/** What `Flow.manufactured` takes. A side without a condition gets the formulas' velocity. */
export interface ManufacturedOptions extends Pick<FlowOptions, Shared> {
  /** One formula for each component. Give it or `streamFunction`. */
  readonly velocity?: readonly FormulaText[] | undefined
  /** ψ, for u = ∂ψ/∂y and v = −∂ψ/∂x. In 3D, the three components of a potential whose curl is the velocity. */
  readonly streamFunction?: FormulaText | readonly FormulaText[] | undefined
  /** In the user's units. */
  readonly pressure: FormulaText
  /** The default is `"navier-stokes"`. */
  readonly equations?: "navier-stokes" | "stokes" | "oseen" | undefined
  /** The formulas of the velocity that carries an Oseen flow. */
  readonly advection?: readonly FormulaText[] | undefined
  /** Named constants for the formulas. `nu` is the kinematic viscosity, unless it is given here. */
  readonly parameters?: Readonly<Record<string, number>> | undefined
}

const formula = Input.rule(
  'a formula such as "sin(pi x) cos(t)"',
  (value) => typeof value === "string" || Number.isFinite(value),
)

function checkOptions(options: ManufacturedOptions): void {
  const dimension = options?.domain?.dimension ?? 2
  const vector = Input.listOf(`an array of ${dimension} formulas`, formula, [dimension])
  // Flow.make checks these.
  const passed = Input.optional(Input.rule("given", () => true))
  const shared = { viscosity: passed, dynamicViscosity: passed, density: passed, boundaries: passed, otherwise: passed }
  const fields = {
    domain: Input.tagged("a domain such as Domain.box({ size, cells })", "leray/Domain"),
    velocity: Input.optional(vector),
    streamFunction: Input.optional(dimension === 2 ? formula : vector),
    pressure: formula,
    axisymmetric: passed,
    equations: Input.optional(Input.oneOf("navier-stokes", "stokes", "oseen")),
    advection: Input.optional(vector),
    parameters: Input.optional(Input.record("an object of numbers, such as { k: 2 }")),
  }
  Input.checkOptions("Flow.manufactured", { ...fields, ...shared }, options)
  if ((options.velocity === undefined) === (options.streamFunction === undefined)) {
    throw new InputError({ message: "Flow.manufactured needs either velocity or streamFunction, and not both." })
  }
  if (options.axisymmetric && options.streamFunction !== undefined) {
    const message = "Flow.manufactured: a streamFunction gives 0/0 on the axis of axisymmetric flow. Give velocity."
    throw new InputError({ message })
  }
  for (const [name, value] of Object.entries(options.parameters ?? {})) {
    Input.check(`Flow.manufactured: parameters.${name}`, Input.finite, value)
    if (!reservedNames.includes(name)) continue
    throw new InputError({
      message: `Flow.manufactured: the name "${name}" has a meaning already. Rename that parameter.`,
    })
  }
}

/** The first components of ∇ × A. */
function curl(potential: readonly Formula[], dimension: number): Formula[] {
  return axisNames.slice(0, dimension).map((_, i) => {
    const [j, k] = [(i + 1) % 3, (i + 2) % 3]
    return sum([
      [1, derivative(potential[k], axisNames[j])],
      [-1, derivative(potential[j], axisNames[k])],
    ])
  })
}

/**
 * A flow whose solution is the given formulas. The force f = ∂u/∂t + (u·∇)u − νΔu + ∇p/ρ and the boundary data are
 * derived from them. Throws an `InputError` if the velocity is not solenoidal, or breaks a boundary condition.
 */
export function manufactured(options: ManufacturedOptions): Flow {
  checkOptions(options)
  const { velocity: given, streamFunction, pressure: pressureText, advection: carrying, parameters, ...rest } = options
  const { dimension } = options.domain
  const axes = axisNames.slice(0, dimension)
  const atRest = { advection: carrying?.map(() => 0), otherwise: options.otherwise ?? Boundary.wall() }
  const { viscosity, density, equations } = Flow.make({ ...rest, ...atRest })

  const values = { nu: viscosity, ...parameters }
  const readAll = (name: string, texts: readonly FormulaText[]): Formula[] =>
    texts.map((text, i) => parse(name === "streamFunction" && dimension === 2 ? name : `${name}[${i}]`, text, values))
  const potential = dimension === 2 ? [0, 0, streamFunction as FormulaText] : (streamFunction as FormulaText[])
  const u = given ? readAll("velocity", given) : curl(readAll("streamFunction", potential), dimension)
  const p = parse("pressure", pressureText, values)
  const advection = carrying && readAll("advection", carrying)
  const carrier = equations === "stokes" ? [] : (advection ?? u)

  const gradient = u.map((component) => axes.map((axis) => derivative(component, axis)))
  // In a body of revolution Δu has the further terms (∂u/∂y)/y and, in its radial component, −u/y².
  const over = (power: number): Formula => parse("The radius", `1 / y^${power}`, {})
  const curvature = (i: number): Parameters<typeof sum>[0] =>
    options.axisymmetric
      ? [
          [-viscosity, over(1), gradient[i][1]],
          [i * viscosity, over(2), u[i]],
        ]
      : []
  const force = u.map((component, i) =>
    sum([
      [1, derivative(component, "t")],
      ...carrier.map((speed, j) => [1, speed, gradient[i][j]] as const),
      ...axes.map((axis, j) => [-viscosity, derivative(gradient[i][j], axis)] as const),
      ...curvature(i),
      [1 / density, derivative(p, axes[i])],
    ]),
  )

  const pressures = compile([p])
  const exact = { velocity: compile(u), pressure: (place: Place) => pressures(place)[0] }
  const flow = Flow.make({
    ...rest,
    otherwise: options.otherwise ?? Boundary.velocity(exact.velocity),
    advection: advection && compile(advection),
    force: compile(force),
    exact,
  })
  checkFit(flow, { ...exact, gradient: compile(gradient.flat()) })
  return flow
}
