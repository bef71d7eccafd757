/** A priority queue of items 0, 1, … with whole keys from 0 to a limit. Of equal keys, the newest comes first. */
export class Buckets {
  readonly largestKey: number
  private readonly head: Int32Array
  private readonly next: Int32Array
  private readonly previous: Int32Array
  /** −1 for an item that is not in the queue. */
  private readonly key: Int32Array
  private least = 0

  constructor(items: number, largestKey: number) {
    this.largestKey = largestKey
    this.head = new Int32Array(largestKey + 1).fill(-1)
    this.next = new Int32Array(items)
    this.previous = new Int32Array(items)
    this.key = new Int32Array(items).fill(-1)
  }

  insert(item: number, key: number): void {
    const first = this.head[key]
    this.key[item] = key
    this.next[item] = first
    this.previous[item] = -1
    if (first >= 0) this.previous[first] = item
    this.head[key] = item
    if (key < this.least) this.least = key
  }

  /** Removes an item, if it is in the queue. */
  remove(item: number): void {
    if (this.key[item] < 0) return
    const before = this.previous[item]
    const after = this.next[item]
    if (before >= 0) this.next[before] = after
    else this.head[this.key[item]] = after
    if (after >= 0) this.previous[after] = before
    this.key[item] = -1
  }

  /** Removes and gives an item with the least key, or −1 if there is none. */
  take(): number {
    while (this.least < this.head.length && this.head[this.least] < 0) this.least++
    if (this.least === this.head.length) return -1
    const item = this.head[this.least]
    this.remove(item)
    return item
  }
}
