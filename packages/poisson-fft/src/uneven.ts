// α u − β Δu = f on a block with stretched axes, or with axes that Δ leaves out.
//
// The stretched axis with the most unknowns is swept, as a tridiagonal system. Each other axis of Δ is first taken to
// its modes: by a fast transform if it is even, and otherwise by fast diagonalization. Where ranks share an axis, a
// transposition makes it whole before its turn, and shares the axis whose turn it was before.

import type { AxisParts, SeparableAxis } from "@leray/core"
import { evenCuts, type Arena } from "@leray/kernels"
import { lineSolve, modeChange, type LineSolve } from "./lines.ts"
import { isFloating } from "./modes.ts"
import { transposition, type Pencil } from "./pencil.ts"

/** Plans the solve of shift u − Δu = scale f, in place in this rank's pencil. A 2D block has no second axis. */
export function unevenSolve(arena: Arena, axes: readonly (SeparableAxis | undefined)[], own: Pencil): LineSolve {
  const active = [...axes.entries()].filter((entry): entry is [number, SeparableAxis] => !!entry[1] && !entry[1].idle)
  const saving = ({ uneven, count }: SeparableAxis): number => (uneven ? count : 0)
  const turns = active.toSorted(([, a], [, b]) => saving(a) - saving(b))
  const floating = active.every(([, axis]) => isFloating(axis))
  const parts: (AxisParts | undefined)[] = axes.map((axis) => axis?.parts)
  const eigenvalues: (readonly number[] | undefined)[] = []

  function whole(turn: number, pencil: Pencil): LineSolve {
    if (turn === turns.length - 1) return lineSolve(arena, pencil, turns[turn], eigenvalues, floating)
    const [index, axis] = turns[turn]
    const change = modeChange(arena, pencil, index, axis)
    eigenvalues[index] = change.values
    const rest = from(turn + 1, pencil)
    return (values, shift, scale) => {
      change.run("forward", values)
      rest(values, shift, scale / change.gain)
      change.run("backward", values)
    }
  }

  function from(turn: number, pencil: Pencil): LineSolve {
    const [index] = turns[turn]
    const shared = parts[index]
    if (!shared) return whole(turn, pencil)
    const cut = turn === 0 ? 0 : turns[turn - 1][0]
    const turned = transposition(arena, pencil, cut, index, shared)
    parts[cut] = { ...shared, cuts: evenCuts(pencil.counts[cut], shared.ranks.length) }
    const rest = whole(turn, turned.pencil)
    return (values, shift, scale) => {
      turned.forward(values)
      rest(turned.values, shift, scale)
      turned.backward(values)
    }
  }

  return from(0, own)
}
