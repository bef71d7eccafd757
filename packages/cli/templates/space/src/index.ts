import { Convection, Plugin, Poisson, Solver, Viscosity, type Flow } from "leray"
import { discretize } from "./discretize.ts"

function refuses({ domain }: Flow): string | undefined {
  const fits = domain.kind === "box" && domain.dimension === 2 && domain.sides.length === 0 && !domain.stretch
  return fits ? undefined : 'myPart() needs a uniform 2D box with periodic: ["x", "y"]. Otherwise use Mac.grid().'
}

/** A staggered grid with differences of fourth order, for periodic flows in the plane. */
export function myPart() {
  return Plugin.space({
    id: "myPart",
    package: "my-package",
    contract: 1,
    // What --space takes.
    name: "my-part",
    summary: "A periodic staggered grid, with differences of fourth order.",
    equations: ["∂u/∂x ≈ (27 (u(x + h/2) − u(x − h/2)) − (u(x + 3h/2) − u(x − 3h/2))) / 24h"],
    traits: { order: 4, convection: "extrapolated" },
    provides: ["stable-pressure", "exact-projection"],
    refuses,
    // What a scheme on this space gets, unless it names others.
    defaults: [
      { terms: Convection.skew() },
      { terms: Viscosity.laplacian() },
      { slot: "poisson", solver: Poisson.cg({ tolerance: 1e-12 }) },
      { slot: "momentum", solver: Solver.bicgstab() },
    ],
    build: discretize,
  })
}
