// The pages, opened from disk in Chromium.

import { join } from "node:path"
import { pathToFileURL } from "node:url"
import { afterAll, beforeAll, expect, it } from "vitest"
import { scratch } from "../checkpoints/support.ts"
import { fitPhone, launchChromium, open, pixelsOf } from "./browser.ts"
import { cavity, configure, leray } from "./command.ts"

let browser
beforeAll(async () => void (browser = await launchChromium()))
afterAll(() => browser?.close())

async function pageOf(line, file, source?) {
  const folder = scratch()
  configure(folder, source)
  const { code, stdout, stderr } = await leray(folder, `${line} --out out --json`)
  expect(code, stderr).toBe(0)
  return { json: JSON.parse(stdout), ...(await open(browser, pathToFileURL(join(folder, "out", file)).href)) }
}

it("a report shows its fields over time, its monitors and its equations, and takes a name for text", async () => {
  const name = "</script><img src=x>"
  const { page, complaints, json } = await pageOf(
    "run flow.ts --scheme van-kan",
    "report.html",
    cavity(undefined, name),
  )
  const canvas = page.locator(".film canvas")
  const pictures = [await pixelsOf(canvas)]
  for (const field of ["pressure", "vorticity"]) {
    await page.getByRole("button", { name: field }).click()
    pictures.push(await pixelsOf(canvas))
  }
  await page.getByLabel("streamlines").uncheck()
  pictures.push(await pixelsOf(canvas))
  await page.getByLabel("Time", { exact: true }).fill("0")
  pictures.push(await pixelsOf(canvas))
  expect([new Set(pictures).size, await page.locator("output").textContent()]).toEqual([5, "t = 0"])
  const { width, height } = await canvas.boundingBox()
  expect(width).toBe(height)

  const reading = await page
    .locator(".facts div", { hasText: `${name}.x` })
    .locator("dd")
    .textContent()
  expect(Number(reading.replace("−", "-"))).toBeCloseTo(json.monitors[name][0], 6)
  await page.locator(".plot svg").waitFor()
  expect(await page.locator(".equation:not(:has(.katex))").count()).toBe(0)
  expect(await page.locator(".katex").count()).toBeGreaterThan(4)
  expect([await page.locator("img").count(), await fitPhone(page), complaints]).toEqual([0, 390, []])
})

it("a comparison has a row for each scheme, a diagram, and fields above their differences", async () => {
  const schemes = ["chorin", "van-kan@p2p1", "gauge@p2p1"].map((id) => `--scheme ${id}`).join(" ")
  const { page, complaints, json } = await pageOf(`compare flow.ts ${schemes}`, "comparison.html")
  const rows = await page.locator("tbody tr").allTextContents()
  expect(rows[1]).toContain(json.runs[1].errors.velocity.toExponential(2).replace("-", "−"))
  expect(rows[2]).toContain("not variational")
  await page.locator("canvas").nth(3).waitFor()
  expect(await page.locator(".plot").first().locator("circle").count()).toBe(6)
  expect([await page.locator("canvas").count(), await fitPhone(page), complaints]).toEqual([4, 390, []])
})

it("an analysis shows the eigenvalues and the least damped modes", async () => {
  const { page, complaints, json } = await pageOf("analyze flow.ts --scheme chorin --vectors 60", "analysis.html")
  await page.locator("canvas").nth(3).waitFor()
  expect(await page.locator(".plot").first().locator("circle").count()).toBe(2 * json.modes.length)
  expect(await page.locator("tbody tr").first().textContent()).toContain(json.modes[0].factor.toFixed(6))
  expect([await fitPhone(page), complaints]).toEqual([390, []])
})

it("a cell of the conformance matrix opens to its measurement", async () => {
  const { page, complaints, json } = await pageOf(
    "conform chorin van-kan --space mac --quick --html",
    "conformance.html",
  )
  await page.getByRole("searchbox").fill("van")
  const row = page.locator("tbody tr:visible")
  await row.getByRole("button", { name: "time-order: passed", exact: true }).click()
  const { measured } = json.results.find(({ scheme, check }) => scheme === "van-kan" && check === "time-order")
  expect(await page.getByRole("dialog").textContent()).toContain(`measured${Number(measured.toPrecision(4))}`)
  expect([await row.count(), await fitPhone(page), complaints]).toEqual([1, 390, []])
})
