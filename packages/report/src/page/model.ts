// A page as plain data. Node composes it, and the script in `page/` shows it.

/** Numbers on a plane's lattice, rounded to 16 bits of their range and compressed. */
export interface Packed {
  readonly low: number
  readonly high: number
  readonly base64: string
}

/** A field on a plane's lattice, with the first axis fastest. It is NaN where there is no fluid. */
export interface Quantity<Values> {
  readonly name: string
  /** Whether its sign matters, so that its colours are centred on zero. */
  readonly signed: boolean
  readonly values: Values
}

/** A 2D domain, or a slice of a 3D one. That of an interval has a single row. */
export interface Lattice {
  /** The axes that run rightward and upward. */
  readonly axes: readonly [across: number, up: number]
  readonly cut?: { readonly axis: number; readonly at: number } | undefined
  readonly xs: readonly number[]
  readonly ys: readonly number[]
  /** The boundary of the fluid, as segments x₀, y₀, x₁, y₁. It is empty if the fluid fills the rectangle. */
  readonly outline: readonly (readonly number[])[]
}

/** The fields on a lattice. */
export interface Plane<Values = Float32Array> extends Lattice {
  /** The components along the two axes, and then that across the plane. There are none for transport. */
  readonly velocity: readonly Values[]
  readonly quantities: readonly Quantity<Values>[]
  /** Of two fluids: the inner one's share. */
  readonly fraction?: Values | undefined
  /** The signed distance to the obstacles, as far as it is small. */
  readonly solid?: Values | undefined
}

/** The fields at one time. */
export interface Frame<Values = Float32Array> {
  readonly time: number
  readonly planes: readonly Plane<Values>[]
}

/** Points, in order. A value that is not finite is a gap. */
export interface Series {
  readonly name: string
  readonly x: readonly number[]
  readonly y: readonly number[]
  /** A guide is a dashed line that is no measurement. The default is a line. */
  readonly style?: "line" | "dots" | "both" | "guide" | undefined
}

/** Curves on two axes. */
export interface Chart {
  readonly title: string
  readonly x: { readonly label: string; readonly log?: boolean }
  readonly y: { readonly label: string; readonly log?: boolean }
  readonly series: readonly Series[]
  /** Whether both axes have one scale. */
  readonly square?: boolean | undefined
  readonly caption?: string | undefined
}

/** A part of a scheme, or a stage with those inside it. */
export interface Item {
  readonly label: string
  readonly summary: string
  /** As plain text, which the page typesets. */
  readonly equations: readonly string[]
  readonly children?: readonly Item[] | undefined
}

/** The outcome of one check of the conformance suite. */
export interface Measurement {
  readonly scheme: string
  readonly space: string
  readonly check: string
  readonly status: string
  readonly measured: number | null
  readonly required: number | null
  readonly bound?: string | undefined
  readonly note?: string | undefined
}

/** Fields beside others. */
export interface Panel {
  readonly title: string
  readonly frame: Frame<Packed>
  readonly difference?: { readonly title: string; readonly frame: Frame<Packed> } | undefined
}

/** What a section is made of. */
export type Block =
  | { readonly kind: "text" | "warning" | "failure" | "heading" | "code"; readonly text: string }
  | { readonly kind: "facts"; readonly facts: readonly (readonly [label: string, value: string])[] }
  /** The last cell of a short row spans the other columns. */
  | { readonly kind: "table"; readonly rows: readonly (readonly string[])[] }
  | { readonly kind: "charts"; readonly charts: readonly Chart[] }
  | { readonly kind: "times"; readonly seconds: readonly (readonly [activity: string, seconds: number])[] }
  | { readonly kind: "items"; readonly items: readonly Item[]; readonly numbered: boolean }
  | { readonly kind: "film"; readonly frames: readonly Frame<Packed>[]; readonly steady: boolean }
  /** With `ownScales`, each panel has its own range of colours. */
  | { readonly kind: "panels"; readonly panels: readonly Panel[]; readonly ownScales?: boolean }
  | { readonly kind: "matrix"; readonly results: readonly Measurement[] }

/** A self-contained page. */
export interface Page {
  readonly title: string
  readonly subtitle: string
  /** One without blocks is left out, and one without a title has no heading. */
  readonly sections: readonly { readonly title?: string; readonly blocks: readonly Block[] }[]
}
