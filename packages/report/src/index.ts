import type { Diagram, SampledFields } from "@leray/core"
import type { LogLogPlot } from "./log-log.ts"

export type { Curve, LogLogPlot } from "./log-log.ts"

/** What a picture says besides the flow. */
export interface PictureOptions {
  /** What the flow is called. */
  readonly title: string
  /** What stands under the title, before the time: the scheme, for example. */
  readonly caption?: string | undefined
  /** Whether the fields come from a steady solve, and so belong to no time. */
  readonly steady?: boolean | undefined
}

/**
 * A PNG of a flow: its speed in colour under evenly spaced streamlines. Of a 3D box it shows the plane halfway along z,
 * and of a 3D mesh that halfway along its thinnest axis. Of a transport flow it shows the scalars. The drawing libraries are loaded by the first call.
 */
export async function drawFlow(fields: SampledFields, options: PictureOptions): Promise<Uint8Array> {
  if (fields.equations === "transport") return drawScalars(fields, options)
  const [{ flowFigure }, { rasterize }] = await Promise.all([import("./figure.ts"), import("./rasterize.ts")])
  return rasterize(flowFigure(fields, options.title, options.caption, options.steady))
}

/** A PNG of a flow's scalars, with a panel for each. */
export async function drawScalars(fields: SampledFields, options: PictureOptions): Promise<Uint8Array> {
  const [{ scalarFigure }, { rasterize }] = await Promise.all([import("./scalar-figure.ts"), import("./rasterize.ts")])
  return rasterize(scalarFigure(fields, options.title, options.caption, options.steady))
}

/** A PNG of a diagram, such as the map of a velocity's wavelet coefficients. */
export async function drawDiagram(diagram: Diagram, options: PictureOptions): Promise<Uint8Array> {
  const [{ diagramFigure }, { rasterize }] = await Promise.all([import("./diagram.ts"), import("./rasterize.ts")])
  return rasterize(diagramFigure(diagram, options.title, options.caption))
}

/** A PNG of curves on logarithmic axes, with a legend and reference slopes. */
export async function drawLogLog(plot: LogLogPlot): Promise<Uint8Array> {
  const [{ logLogFigure }, { rasterize }] = await Promise.all([import("./log-log.ts"), import("./rasterize.ts")])
  return rasterize(logLogFigure(plot))
}

export { pageHtml, pageIn } from "./html.ts"
export { dominantFrequency, historyCharts, makeHistories, type Histories } from "./page/history.ts"
export type * from "./page/model.ts"
export { packFrame } from "./page/packing.ts"
export { latticesOf, sampleFrame, subtractFrames, type FieldSource } from "./page/planes.ts"
