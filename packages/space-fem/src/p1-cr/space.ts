// A continuous P1 predictor inside a Crouzeix–Raviart velocity (Bejanov, Guermond and Minev 2005). The multiplier is
// constant in each cell. It is no pressure, so the one that is reported is continuous P1, and has to be recovered.

import { Plugin, sentences, type Discretization, type Flow, type Multiplier } from "@leray/core"
import { Convection, Viscosity } from "@leray/operators"
import { balanced } from "../boundary/balance.ts"
import { velocityConstraints } from "../boundary/constraints.ts"
import { discretize } from "../discretize.ts"
import { constant } from "../elements/discontinuous.ts"
import { linear } from "../elements/lagrange.ts"
import { facetMeans } from "../elements/nonconforming.ts"
import { integralForm } from "../forms/integrals.ts"
import { meshRefusal } from "../meshing.ts"
import { numberNodes } from "../nodes.ts"
import type { Host } from "../pressure-equation/equation.ts"
import { sizeOf } from "../size.ts"
import { defaultParts } from "../solvers.ts"
import { edgesOf } from "./edges.ts"
import { embeddedData, subspaceOf } from "./embedding.ts"
import { byCells, byEdges } from "./multipliers.ts"
import { byStreamFunction } from "./stream.ts"
import { trianglesOf } from "./triangles.ts"
import { warningFor } from "./warnings.ts"

function multiplierOf({ assembler, velocity, pressure, addLayout }: Host): Multiplier {
  const layout = addLayout({
    name: "multiplier",
    shape: { nodes: numberNodes(velocity.nodes.mesh, constant), components: 1 },
    constraints: { entries: new Int32Array(0), data: [] },
    floating: pressure.floating,
  })
  return {
    layout,
    divergence: integralForm(assembler, layout, velocity, [{ test: "value", trial: "divergence" }]),
    gradient: integralForm(assembler, velocity, layout, [{ test: "divergence", trial: "value", weight: -1 }]),
  }
}

/** What the space has beyond the pair of its velocity and its reported pressure. */
function extend(host: Host): Partial<Discretization> {
  const { assembler, problem, velocity, pressure } = host
  const { arena, vectors } = assembler
  const edges = edgesOf(velocity.nodes, pressure.nodes, problem)
  const shape = { nodes: pressure.nodes, components: 2 }
  const given = velocityConstraints(shape, problem)
  const constraints = pressure.floating ? balanced(given, shape, problem) : given
  const layout = host.addLayout({ name: "predictor", shape, constraints, floating: velocity.floating })
  const predictor = subspaceOf(assembler, layout, edges)
  Object.assign(velocity, embeddedData(assembler, velocity, predictor, edges))

  const multiplier = multiplierOf(host)
  const outflows = arena.vector(multiplier.layout.size)
  return {
    predictor,
    multiplier,
    projectors: {
      "stream-function": byStreamFunction(host, edges, pressure.nodes, multiplier.divergence),
      multiplier: byCells(host, edges, multiplier),
      hybrid: byEdges(host, edges, multiplier),
    },
    // Viscosity acts on the continuous predictor alone, and the velocity leaves no residual that tells of a force.
    divergenceBound: 1,
    forceFromResidual: undefined,
    maxDivergence(u) {
      multiplier.divergence.set(u, 1, outflows)
      multiplier.layout.mass.divide!(outflows, outflows)
      return vectors.maxAbs(outflows)
    },
  }
}

function refuses({ domain }: Flow): string | undefined {
  if (domain.dimension === 2) return domain.kind === "box" ? meshRefusal(domain, "simplices", "p1-cr") : undefined
  return (
    "The space p1-cr is for plane flow. On tetrahedra the Crouzeix–Raviart mass is not diagonal, " +
    "and the solenoidal basis is no stream function. Use Fem.p1isoP2() or Fem.crouzeixRaviart()."
  )
}

const locks =
  "on p1-cr that is the pair P1/P0, which locks. Split once in a step, as Schemes.bejanovP1Cr does, or use Fem.crouzeixRaviart()."

/**
 * A continuous P1 predictor, and a Crouzeix–Raviart velocity that conserves mass in each triangle; in 2D. Boxes and
 * quadrilaterals are cut along both diagonals, since it may lock on other triangles. Curved cells are made straight.
 */
export function p1CrouzeixRaviart() {
  return Plugin.space({
    id: "Fem.p1CrouzeixRaviart",
    package: "@leray/space-fem",
    name: "p1-cr",
    summary: "A P1 predictor, a non-conforming P1 velocity, and a P1 pressure for output only.",
    source: "Bejanov, Guermond and Minev (2005)",
    traits: { order: 2, convection: "extrapolated" },
    provides: [
      "sparse",
      "weak-forms",
      "traction",
      "friction",
      "scalars",
      "non-conforming",
      "lumping",
      "predictor-space",
      "multiplier",
      "projector:stream-function",
      "projector:multiplier",
      "projector:hybrid",
    ],
    safeWith: {
      projection: sentences(
        "On p1-cr only the projection into Crouzeix–Raviart conserves mass in each cell; a P1 velocity does not, and must not carry the flow.",
        "Put Stage.project() in the step, as Schemes.bejanovP1Cr does.",
      ),
    },
    excludes: {
      coupled: `The scheme solves for velocity and pressure together; ${locks}`,
      "converged-loop": `The scheme iterates its splitting to the coupled solution; ${locks}`,
      "pressure-update": sentences(
        "On p1-cr the step cannot give the pressure: P1/P0 is not inf-sup stable, so the sum of the multipliers diverges as the step shrinks.",
        "Use Stage.predictWithGradient(), Stage.project() and Stage.updateGradient(), as Schemes.bejanovP1Cr does; the pressure is then recovered.",
      ),
    },
    refuses,
    warns: warningFor,
    size: (domain) => sizeOf(domain, "simplices", facetMeans, "cross"),
    defaults: [{ terms: Convection.advective() }, { terms: Viscosity.laplacian() }, ...defaultParts()],
    build(context) {
      // On a straight triangle the lumped mass of this velocity is the exact one.
      const elements = { velocity: facetMeans, pressure: linear, mass: "lumped" } as const
      return discretize(context, trianglesOf(context.problem.domain), elements, extend)
    },
  })
}
