/** One axis of a diagram. */
export interface DiagramAxis {
  readonly title: string
  /** The number of values along it. */
  readonly count: number
  /** Parts of the axis, each from its `start` to that of the next. Lines are drawn between them. */
  readonly bands: readonly { readonly start: number; readonly label: string }[]
}

/** A table of positive numbers that shows how a field is represented, such as the sizes of its coefficients. */
export interface Diagram {
  /** A short name in lower case, for files. */
  readonly name: string
  /** What it shows, in a line. */
  readonly caption: string
  readonly x: DiagramAxis
  readonly y: DiagramAxis
  /** What the values are. They are coloured on a logarithmic scale. */
  readonly quantity: string
  /** The x index runs fastest. A zero is left blank. */
  readonly values: Float64Array
}
