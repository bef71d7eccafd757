// The table and the page of an analysis.

import type { Analysis, EnergySpectrum, Mode, SplittingLayer, StableStep } from "@leray/analysis"
import { historyCharts, latticesOf, packFrame, sampleFrame } from "@leray/report"
import type { Block, Chart, Histories, Page } from "@leray/report"
import { brief } from "../text.ts"
import { figure, given, text } from "./shared.ts"

/** The findings in short, as labels and values. */
export function analysisFacts({ dt, modes, stableStep, layer }: Analysis): [string, string][] {
  const facts: [string, string][] = []
  if (dt) facts.push(["step", brief(dt)])
  if (modes?.[0]) facts.push(["largest |λ|", brief(modes[0].factor, 7)])
  if (stableStep) {
    const { step, isLimit } = stableStep
    facts.push([
      "largest stable step",
      step === 0 ? "none found" : isLimit ? brief(step, 3) : `no limit up to ${brief(step, 3)}`,
    ])
  }
  const { width, step } = layer?.profiles.at(-1) ?? {}
  if (layer)
    facts.push(["boundary layer", layer.hasLayer ? `${brief(width! / Math.sqrt(step!), 2)} √(ν δt) wide` : "none"])
  return facts
}

/** A heading, and a row for each of the least damped modes. */
export function modeRows(modes: readonly Mode[]): string[][] {
  const rows = modes
    .slice(0, 12)
    .map(({ real, imaginary, factor, growthRate, frequency }, k) => [
      `mode ${k + 1}`,
      real.toFixed(6) + (imaginary > 5e-7 ? ` ± ${imaginary.toFixed(6)} i` : ""),
      factor.toFixed(6),
      brief(growthRate, 5),
      imaginary > 5e-7 || real < 0 ? brief(frequency, 5) : "0",
    ])
  return [["", "λ", "|λ|", "growth rate", "frequency"], ...rows]
}

function modeBlocks(modes: readonly Mode[], time: number): Block[] {
  const both = modes.flatMap((mode) => [mode, { ...mode, imaginary: -mode.imaginary }])
  const angles = Array.from({ length: 181 }, (_, k) => (k * Math.PI) / 90)
  const plane: Chart = {
    title: "Eigenvalues of one step",
    x: { label: "Re λ" },
    y: { label: "Im λ" },
    square: true,
    series: [
      { name: "λ", x: both.map(({ real }) => real), y: both.map(({ imaginary }) => imaginary), style: "dots" },
      { name: "|λ| = 1", x: angles.map(Math.cos), y: angles.map(Math.sin), style: "guide" },
    ],
  }
  const rates: Chart = {
    title: "The same as rates",
    x: { label: "growth rate, ln |λ| / δt" },
    y: { label: "frequency" },
    series: [{ name: "modes", x: modes.map((it) => it.growthRate), y: modes.map((it) => it.frequency), style: "dots" }],
  }
  const panels = modes.flatMap(({ fields, factor }, k) => {
    const frame = fields && packFrame(sampleFrame(fields, latticesOf(fields, 12_000)))
    return frame ? { title: `Mode ${k + 1}: |λ| = ${factor.toFixed(5)}`, frame } : []
  })
  return [
    text(
      `Each step multiplies a mode by λ. These are the ${modes.length} that have converged, about the state at t\u00a0=\u00a0${figure(time)}.`,
    ),
    { kind: "charts", charts: [plane, rates] },
    { kind: "table", rows: modeRows(modes).map((row) => row.map((cell) => cell.replaceAll("-", "−"))) },
    { kind: "panels", panels, ownScales: true },
  ]
}

function stabilityChart({ trials }: StableStep): Chart {
  const steps = trials.map(({ step }) => step)
  return {
    title: "Growth of noise in one step",
    x: { label: "δt", log: true },
    y: { label: "factor", log: true },
    series: [
      { name: "measured", x: steps, y: trials.map(({ growth }) => growth), style: "both" },
      { name: "neutral", x: [steps[0], steps.at(-1)!], y: [1, 1], style: "guide" },
    ],
  }
}

function layerBlocks({ reference, distances, profiles, hasLayer }: SplittingLayer): Block[] {
  const other = reference === "coupled" ? "the coupled scheme on the same grid" : "the exact solution"
  const verdict = hasLayer ? "The error has a layer that narrows with the step." : "No layer narrows with the step."
  const chart = (title: string, scaled: boolean): Chart => ({
    title,
    x: { label: scaled ? "distance from the wall / √(ν δt)" : "distance from the wall", log: true },
    y: { label: scaled ? "error / error at the wall" : "relative error", log: !scaled },
    series: profiles.map(({ step, errors }) => ({
      name: `δt = ${step}`,
      x: distances.map((distance) => distance / (scaled ? Math.sqrt(step) : 1)),
      y: errors.map((error) => error / (scaled ? errors[0] : 1)),
    })),
  })
  return [
    text(`The pressure of the first Stokes mode in Pyo and Shen's channel, less that of ${other}. ${verdict}`),
    {
      kind: "charts",
      charts: [chart("Error of the pressure", false), chart("The same, in the layer's own scale", true)],
    },
  ]
}

function spectrumChart({ wavenumbers, energies }: EnergySpectrum): Chart {
  const floor = 1e-20 * Math.max(...energies)
  const y = energies.map((energy) => (energy > floor ? energy : NaN))
  const series = [{ name: "E(k)", x: wavenumbers, y, style: "both" } as const]
  return {
    title: "Energy at the end",
    x: { label: "wave number k", log: true },
    y: { label: "E(k)", log: true },
    series,
  }
}

/** The sections of the page. */
export function analysisSections(analysis: Analysis, histories: Histories): Page["sections"] {
  const { modes, time, stableStep, layer, spectrum, notes } = analysis
  const charts = (all: Chart[]): Block[] => given(all, () => [{ kind: "charts", charts: all }])
  return [
    { blocks: [{ kind: "facts", facts: analysisFacts(analysis) }, ...notes.map(text)] },
    { title: "Least damped modes", blocks: given(modes, (it) => modeBlocks(it, time)) },
    { title: "Largest stable step", blocks: given(stableStep, (it) => charts([stabilityChart(it)])) },
    { title: "Boundary layer of the splitting", blocks: given(layer, layerBlocks) },
    { title: "Energy spectrum", blocks: given(spectrum, (it) => charts([spectrumChart(it)])) },
    { title: "Monitors", blocks: charts(historyCharts(histories)) },
  ]
}
