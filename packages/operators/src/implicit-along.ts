import { axisNames, Input, Plugin, type Axis, type StaggeredAxis, type Term } from "@leray/core"

/** The last of the axes whose second difference has the largest eigenvalue. */
function stiffest(axes: readonly StaggeredAxis[]): number {
  const largest = Math.max(...axes.map(({ stiffness }) => stiffness))
  return axes.findLastIndex(({ stiffness }) => stiffness === largest)
}

/**
 * −νΔu, implicit along one axis and extrapolated along the others. The narrow cells of that axis then put no limit on
 * the step, and its solve is one tridiagonal sweep. The default is the axis with the narrowest cells.
 */
export function implicitAlong(axis?: Axis) {
  if (axis !== undefined) Input.check("The axis of Viscosity.implicitAlong", Input.oneOf(...axisNames), axis)
  return Plugin.operator({
    id: "Viscosity.implicitAlong",
    options: axis,
    package: "@leray/operators",
    role: "viscosity",
    summary: "Viscosity that is implicit along one axis, and extrapolated along the others.",
    equations: ["−ν ∂²u/∂y² at the new level,  −ν (∂²u/∂x² + ∂²u/∂z²) from the past"],
    source: "Akselvoll and Moin 1996, J. Comput. Phys. 125, 454–463",
    requires: {
      staggered: "Viscosity.implicitAlong() needs the axes of Mac.grid(). On this space use Viscosity.laplacian().",
    },
    refuses: ({ domain }) =>
      axis && axisNames.indexOf(axis) >= domain.dimension
        ? `Viscosity.implicitAlong("${axis}") names an axis that this ${domain.dimension}D box lacks. Name "x" or "y".`
        : undefined,
    build({ problem: { viscosity: weight }, space: { scales, toolkit, velocity } }): Term[] {
      const grid = toolkit.staggered!
      const axes = grid.axes.slice(0, grid.dimension)
      const chosen = axis ? axisNames.indexOf(axis) : stiffest(axes)
      const others = [...axes.keys()].filter((index) => index !== chosen)
      // The step limit multiplies a diffusivity by the stiffness of all the axes.
      const share = others.reduce((sum, index) => sum + axes[index].stiffness, 0) / scales.diffusion
      return [
        { form: grid.diffusionAlong(velocity, [chosen]), weight, diffusivity: weight, treatment: "implicit" },
        { form: grid.diffusionAlong(velocity, others), weight, diffusivity: share * weight, treatment: "extrapolated" },
      ]
    },
  })
}
