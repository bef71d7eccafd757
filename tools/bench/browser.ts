// The 128² cavity in the playground, while it animates, beside the same config in Node. Both have one thread.

import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { fileURLToPath } from "node:url"
import type { Summary } from "@leray/core"
import { serveSite } from "@leray/playground"
import type { Page } from "playwright-core"
import { fragmentOf } from "../../packages/playground/site/link.ts"
import { findChromium, launchChromium } from "../chromium.ts"
import { launch } from "./launch.ts"
import { median, printRow } from "./table.ts"

const source = readFileSync(new URL("../../pipelines/cavity.ts", import.meta.url), "utf8").replace(
  "until: 50",
  "until: 20",
)
const bin = fileURLToPath(new URL("../../packages/leray/bin/leray.js", import.meta.url))

/** Milliseconds per step, and the monitor's last value. */
type Outcome = readonly [milliseconds: number, reading: number]

async function inNode(): Promise<Outcome> {
  const cwd = mkdtempSync(join(tmpdir(), "leray-bench-"))
  writeFileSync(join(cwd, "cavity.ts"), source)
  const line = "run cavity.ts --threads 1 --no-report --json".split(" ")
  const { secondsPerStep, monitors } = JSON.parse(
    (await launch([process.execPath, bin, ...line], { ranks: 1, cwd })).stdout,
  ) as Summary
  rmSync(cwd, { recursive: true })
  return [1000 * secondsPerStep, (monitors.centre as number[])[0]]
}

async function inBrowser(page: Page): Promise<Outcome> {
  const figure = async (name: string): Promise<number> =>
    Number(await page.locator(`dt:text-is("${name}") + dd data`).getAttribute("value", { timeout: 600_000 }))
  await page.getByRole("button", { name: "Run" }).click()
  return [await figure("ms per step"), await figure("centre.x")]
}

/** Tells whether both give the same flow. */
export async function benchBrowser(): Promise<boolean> {
  if (!findChromium()) {
    console.error("Chromium is not on the path, and CHROMIUM is not set, so the browser is not timed.")
    return true
  }
  const [site, browser] = await Promise.all([serveSite(0), launchChromium()])
  try {
    const page = await browser.newPage()
    await page.goto(`${site.url}?threads=1${fragmentOf(source)}`)
    const rounds: Outcome[][] = []
    while (rounds.length < 3) rounds.push([await inBrowser(page), await inNode()])
    const [ours, node] = [0, 1].map((k) => median(rounds.map((round) => round[k][0])))
    const gap = Math.abs(rounds[0][0][1] / rounds[0][1][1] - 1)
    printRow("Milliseconds per step", "Chromium", "Node", "Ratio", "Monitor gap")
    printRow("cavity 128²", ours.toPrecision(3), node.toPrecision(3), (ours / node).toFixed(2), gap.toExponential(1))
    return gap < 1e-12
  } finally {
    site.close()
    await browser.close()
  }
}
