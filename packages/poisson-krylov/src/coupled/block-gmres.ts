// Flexible GMRES on the whole system, preconditioned from the right by the block triangle [A G; 0 S]. With the exact
// Schur complement S it would need two iterations. Neither block is solved more than roughly.

import type { CoupledContext, CoupledSolver, CoupledVectors, Vector } from "@leray/core"
import { dropMeans, makeGmres } from "@leray/linalg"
import { notConverged } from "./failure.ts"

interface Settings {
  readonly tolerance: number
  readonly mostIterations: number
  readonly restart: number
}

/** Sets the method up for a coupled system. */
export function blockGmresSolver(context: CoupledContext, settings: Settings): CoupledSolver {
  const { arena, vectors, problem, state } = context
  const { velocity, pressure } = problem
  const { tolerance, mostIterations, restart } = settings
  const first = velocity.unknowns.count
  const size = first + pressure.unknowns.count
  const block = problem.velocityBlock()
  const schurInverse = problem.schurInverse()
  const mayTake = (bytes: number): boolean => state.mayTake("a longer basis", bytes)
  const gmres = makeGmres(arena, size, { restart, mayTake, preconditioned: true })
  const newPair = () => ({ velocity: arena.vector(velocity.size), pressure: arena.vector(pressure.size) })
  const [fields, loads, none] = [newPair(), newPair(), newPair()]
  const [load, solution] = [arena.vector(size), arena.vector(size)]
  const norm = (x: Vector): number => Math.sqrt(vectors.dot(x, x))
  /** What the continuity equation is multiplied by, to give it the units and the size of momentum. */
  let weight = 1
  let weighedAt = NaN
  let iterations = 0

  function packPair(pair: CoupledVectors, out: Vector): void {
    velocity.unknowns.packLoad(pair.velocity, out.subarray(0, first))
    pressure.unknowns.packLoad(pair.pressure, out.subarray(first))
  }

  function pack(scale: number, out: Vector): void {
    const continuity = out.subarray(first)
    problem.balance(loads.pressure)
    packPair(loads, out)
    if (problem.singular) dropMeans(vectors, continuity)
    vectors.scale(continuity, weight, continuity)
    vectors.scale(out, scale, out)
  }

  function unpack(x: Vector): void {
    velocity.unknowns.unpackField(x.subarray(0, first), fields.velocity)
    pressure.unknowns.unpackField(x.subarray(first), fields.pressure)
  }

  // Packing a load may weight its entries, as a grid does by volumes. These factors undo that.
  const unpacking = arena.vector(size).fill(1)
  unpack(unpacking)
  packPair(fields, unpacking)
  for (let i = 0; i < size; i++) unpacking[i] = 1 / unpacking[i]

  function apply(x: Vector, out: Vector): void {
    unpack(x)
    problem.residual(none, fields, loads)
    pack(-1, out)
  }

  function precondition(x: Vector, out: Vector): void {
    vectors.multiply(out, x, unpacking)
    velocity.unknowns.unpackField(out.subarray(0, first), loads.velocity)
    pressure.unknowns.unpackField(out.subarray(first), loads.pressure)
    vectors.scale(loads.pressure, 1 / weight, loads.pressure)
    schurInverse(loads.pressure, fields.pressure, true)
    problem.add(velocity, pressure, fields.pressure, -1, loads.velocity)
    block.solveHomogeneous(loads.velocity, fields.velocity, true)
    packPair(fields, out)
    vectors.multiply(out, out, unpacking)
  }

  /** weight = ‖G S⁻¹ r‖ / ‖r‖, for an irregular r: the force with which the pressure answers a divergence. */
  function weigh(): void {
    for (let i = 0; i < size; i++) load[i] = i < first ? 0 : Math.sin(i * i)
    pressure.unknowns.unpackField(load.subarray(first), loads.pressure)
    schurInverse(loads.pressure, fields.pressure, true)
    problem.add(velocity, pressure, fields.pressure, 1, loads.velocity.fill(0))
    packPair(loads, load)
    weight = norm(load.subarray(0, first)) / norm(load.subarray(first)) || 1
    weighedAt = problem.revision
  }

  return {
    get iterations() {
      return iterations
    },
    solve(given, guess) {
      if (weighedAt !== problem.revision) weigh()
      problem.add(velocity, velocity, guess.velocity, 1, loads.velocity.fill(0))
      velocity.unknowns.packLoad(loads.velocity, load.subarray(0, first))
      const momentum = norm(load.subarray(0, first))
      problem.residual(given, guess, loads)
      pack(1, load)
      // A good first guess is still improved a hundredfold, so that a flow can become steady to round-off.
      const reference = Math.min(momentum, (0.01 * norm(load)) / tolerance)
      const task = { apply, precondition, load, solution: solution.fill(0), tolerance, reference, mostIterations }
      const result = gmres.solve(task)
      iterations = result.iterations
      if (!result.converged) throw notConverged("Solver.blockGmres", problem, result, mostIterations)
      unpack(solution)
      vectors.add(guess.velocity, 1, fields.velocity)
      vectors.add(guess.pressure, 1, fields.pressure)
    },
  }
}
