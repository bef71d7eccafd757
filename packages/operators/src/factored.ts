import { Plugin, type Term, type Weights } from "@leray/core"

/**
 * With the formula's weights a (derivative) and b (implicit), level j has a M + b νK, and b²ν²/a times the cross form
 * completes that to a product. Beyond first order the old level must cancel the new one, as it does for θ = ½.
 */
function crossWeights(order: number): (weights: Weights) => number[] {
  return ({ derivative, implicit }) => {
    const [first, second] = [0, 1].map((j) => (implicit[j] && derivative[j] ? implicit[j] ** 2 / derivative[j] : 0))
    return [first, order > 1 ? -first : second]
  }
}

/**
 * Implicit −νΔu, with the small term α²∂ₓ²∂ᵧ²u that lets the step factor into one solve along each axis (ADI). The
 * old level is factored too; without that, Crank–Nicolson would be of first order.
 */
export function factored() {
  return Plugin.operator({
    id: "Viscosity.factored",
    package: "@leray/operators",
    role: "viscosity",
    summary: "Implicit viscosity, factored into one solve along each axis.",
    equations: ["(1 − α∂ₓ²)(1 − α∂ᵧ²) ũ = (1 + α′∂ₓ²)(1 + α′∂ᵧ²) uⁿ + …,  α = θνδt,  α′ = (1 − θ)νδt"],
    source: "Kadri Harouna and Perrier 2015, (3.12) to (3.14)",
    requires: {
      "tensor-products":
        "Viscosity.factored() needs a space of tensor products, such as Wavelet.divergenceFree(). On this space use Viscosity.laplacian().",
    },
    build({ clock, problem: { viscosity }, space: { toolkit, velocity } }): Term[] {
      const cross = toolkit.tensorProducts!.cross(velocity)
      const rule = { kind: "step", weights: crossWeights(clock.formula.order) } as const
      return [
        { form: toolkit.diffusion(velocity), weight: viscosity, diffusivity: viscosity, treatment: "implicit" },
        { form: cross, weight: viscosity ** 2, treatment: "implicit", rule },
      ]
    },
  })
}
