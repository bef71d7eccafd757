/** Why a rank cannot go on: the `_tag` of its error, and the message. */
export interface RankFailure {
  readonly tag: string
  readonly message: string
}

/**
 * The processes that run one simulation together, each on its own part of the grid. All of them must call `sum`,
 * `max` and `gather` in the same order, and all get the same bits.
 */
export interface Ranks {
  /** This process, from 0. */
  readonly rank: number
  readonly count: number
  /** Sends bytes to another rank while it receives from one. Without a rank, that half is left out. */
  exchange(sent: ArrayBufferView, to: number | undefined, received: ArrayBufferView, from: number | undefined): void
  /** The sum of all ranks' values, in the order of the ranks. */
  sum(value: number): number
  /** The largest of all ranks' values, or NaN if one is NaN. */
  max(value: number): number
  /** Every rank's value, by rank. It must be plain data, and is not for the hot path. */
  gather<Value>(value: Value): Value[]
  /**
   * Meets the other ranks, and gives all of them the failure of the first that has one. A failure also ends their
   * waiting: any other call of theirs throws an error with the tag `"RankError"`, and they must then call this.
   */
  settle(failure?: RankFailure): RankFailure | undefined
}

/** A process that runs alone. */
export const oneRank: Ranks = {
  rank: 0,
  count: 1,
  exchange: () => {},
  sum: (value) => value,
  max: (value) => value,
  gather: (value) => [value],
  settle: (failure) => failure,
}

/** Cuts `count` things into `parts` runs whose lengths differ by at most one. Gives where each starts, and the end. */
export function evenCuts(count: number, parts: number): number[] {
  return Array.from({ length: parts + 1 }, (_, part) => Math.floor((part * count) / parts))
}
