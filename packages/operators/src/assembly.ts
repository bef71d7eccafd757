import { CompositionError, Input, Plugin, sentences, type NodalOptions, type Toolkit } from "@leray/core"

const packageName = "@leray/operators"

function nodalToolkit(toolkit: Toolkit, options: NodalOptions): Toolkit {
  const { convection, load, products } = toolkit.nodal!(options)
  return {
    ...toolkit,
    convection,
    load,
    weakForms: {
      ...toolkit.weakForms!,
      atPoints(fluctuation) {
        if (fluctuation === "none") return products()
        const message = "Assembly.nodal() stores integrals for pairs of nodes, so it has none on patches. Leave it out."
        throw new CompositionError({ message })
      },
    },
  }
}

/** How the matrices that change with the velocity are made. */
export const Assembly = Input.strict("Assembly", {
  /** Cell by cell, with the velocity at the quadrature points. It is what a scheme does unless it says otherwise. */
  quadrature: () =>
    Plugin.assembly({
      id: "Assembly.quadrature",
      package: packageName,
      summary: "Leaves the space to integrate convection, stabilizers and the force in its own way.",
      build: ({ space }) => space.toolkit,
    }),

  /**
   * Row by row, from integrals that are stored once for each pair of neighbouring nodes. The velocity, the force and
   * the weights of stabilizers are taken at the nodes, so it is another discretization, of the same order.
   */
  nodal(options: NodalOptions = {}) {
    const id = "Assembly.nodal"
    Input.checkOptions(id, { continuityWeight: Input.optional(Input.oneOf("least", "nodal")) }, options)
    return Plugin.assembly({
      id,
      options,
      package: packageName,
      summary: "Makes convection, stabilizers and the force from integrals that are stored for each pair of nodes.",
      equations: [
        "Cᵃᵇ = w · ∫ Nᵃ ∇Nᵇ,  with wᵇ in divergence form, wᵃ in advective form, and their mean in skew form",
        "Sᵃᵇ = τᵃ wᵢᵃ wⱼᵇ ∫ ∂ᵢNᵃ ∂ⱼNᵇ,  and likewise for the other terms of a stabilizer",
      ],
      source: "Codina and Folch 2004, Int. J. Numer. Meth. Fluids 44, 483–503, §5",
      provides: ["nodal-assembly"],
      requires: {
        "nodal-integrals": sentences(
          "Assembly.nodal() needs velocity and pressure on the same nodes, and stores no second derivatives.",
          "Use Fem.p1p1() or Fem.q1q1(), or leave it out.",
        ),
      },
      refuses: ({ axisymmetric }) =>
        axisymmetric ? "Assembly.nodal() does not store the hoop terms of axisymmetric flow. Leave it out." : undefined,
      build: ({ space }) => nodalToolkit(space.toolkit, options),
    })
  },
})
