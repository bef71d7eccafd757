// A small weighted fit, by its normal equations. `at` is the address of its room: a row for each unknown, which ends
// in the right side, and then one row for the equation being added, or for the solution.

/** The most unknowns. */
const MOST = 6
/** The bytes of a row. */
const ROW = 8 * (MOST + 1)
/** The bytes that a fit takes. */
export const FIT_ROOM = ROW * (MOST + 1)

/** Where the term of an unknown is put before `addEquation`, and where its value is found after `solveFit`. */
// @inline
export function termAt(at: usize, unknown: i32): usize {
  return at + ROW * MOST + 8 * unknown
}

// @inline
function entry(at: usize, row: i32, column: i32): usize {
  return at + ROW * row + 8 * column
}

/** Forgets the equations, but not the solution. */
export function clearFit(at: usize): void {
  for (let offset = 0; offset < ROW * MOST; offset += 8) store<f64>(at + offset, 0)
}

/** Adds the equation Σ term × unknown = `value`. Only the upper triangle is kept. */
export function addEquation(at: usize, unknowns: i32, value: f64, weight: f64): void {
  store<f64>(termAt(at, unknowns), value)
  for (let row = 0; row < unknowns; row++) {
    const factor = weight * load<f64>(termAt(at, row))
    for (let column = row; column <= unknowns; column++) {
      const sum = entry(at, row, column)
      store<f64>(sum, load<f64>(sum) + factor * load<f64>(termAt(at, column)))
    }
  }
}

/** Solves by elimination. It fails if a pivot is under `least`: then the data hardly decide that unknown. */
export function solveFit(at: usize, unknowns: i32, least: f64): bool {
  for (let pivot = 0; pivot < unknowns; pivot++) {
    const diagonal = load<f64>(entry(at, pivot, pivot))
    if (!(diagonal > least)) return false
    for (let row = pivot + 1; row < unknowns; row++) {
      const factor = load<f64>(entry(at, pivot, row)) / diagonal
      for (let column = row; column <= unknowns; column++) {
        const target = entry(at, row, column)
        store<f64>(target, load<f64>(target) - factor * load<f64>(entry(at, pivot, column)))
      }
    }
  }
  for (let row = unknowns - 1; row >= 0; row--) {
    let rest = load<f64>(entry(at, row, unknowns))
    for (let column = row + 1; column < unknowns; column++) {
      rest -= load<f64>(entry(at, row, column)) * load<f64>(termAt(at, column))
    }
    store<f64>(termAt(at, row), rest / load<f64>(entry(at, row, row)))
  }
  return true
}
