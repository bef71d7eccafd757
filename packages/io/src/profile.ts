import type { Profile } from "@leray/core"
import { writeAtomically } from "./files.ts"

/** Writes a profile as a CSV file with one row for each plane, and every digit. */
export function writeProfile(path: string, { axis, coordinates, means, covariances }: Profile): void {
  const columns = [[axis, coordinates] as const, ...Object.entries(means), ...Object.entries(covariances)]
  const rows = coordinates.map((_, plane) => columns.map(([, values]) => values[plane]))
  writeAtomically(
    path,
    [columns.map(([name]) => name), ...rows].map((row) => `${row.join(",")}\n`),
  )
}
