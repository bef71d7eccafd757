import { spawn } from "node:child_process"
import { once } from "node:events"
import { readFileSync } from "node:fs"
import { createServer } from "node:http"
import { extname, join } from "node:path"
import { afterAll, beforeAll, expect, it, onTestFinished } from "vitest"
import { scratch } from "../checkpoints/support.ts"
import { fitPhone, launchChromium, open, pixelsOf } from "./browser.ts"
import { bin, cavity, configure, leray } from "./command.ts"

let browser
let server
let url
beforeAll(async () => {
  browser = await launchChromium()
  server = spawn(process.execPath, [bin, "playground", "--port", "0", "--json"])
  url = JSON.parse((await once(server.stdout, "data"))[0]).url
})
afterAll(async () => {
  server?.kill()
  await browser?.close()
})

const press = (page, name) => page.getByRole("button", { name, exact: true }).click()

async function type(page, source) {
  await press(page, "Reset")
  await page.getByLabel("Config").click()
  await page.keyboard.press("ControlOrMeta+A")
  await page.keyboard.insertText(source)
}

const figure = async (page, name) => Number(await page.locator(`dt:text-is("${name}") + dd data`).getAttribute("value"))

async function finalReading(page) {
  await press(page, "Run")
  await page.getByText("finished", { exact: true }).waitFor()
  return figure(page, "centre.x")
}

async function readingInNode(source) {
  const folder = scratch()
  configure(folder, source)
  return JSON.parse((await leray(folder, "run flow.ts --no-report --json")).stdout).monitors.centre[0]
}

const withScheme = (scheme) =>
  `import { Fem, Mac, Scheme, Schemes, Stage, Wavelet } from "leray"\n${cavity(`scheme: ${scheme}, dt: 0.01, until: 0.2`)}`

it("an edited config gives the monitor's value of Node, on each space", async () => {
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/)
  const { page, complaints } = await open(browser, url)
  expect(await page.evaluate("crossOriginIsolated")).toBe(true)
  for (const scheme of [
    "Schemes.macRk3(Mac.grid())",
    "Schemes.vanKan(Fem.p2p1())",
    "Schemes.waveletProjectionIncremental(Wavelet.divergenceFree())",
  ]) {
    await type(page, withScheme(scheme))
    const [shown, expected] = [await finalReading(page), await readingInNode(withScheme(scheme))]
    expect(Math.abs(shown / expected - 1), scheme).toBeLessThan(1e-12)
  }
  expect([await fitPhone(page), complaints]).toEqual([390, []])
})

it("a mistake stands beside the code, with its line", async () => {
  const { page, complaints } = await open(browser, url)
  const mistakes = [
    [withScheme("Schemes.vanKan(Mac.grid()).pipe(Scheme.step(Stage.correctVelocity()))"), /^Line \d+: .*is refused/],
    [cavity().replace("viscosity", "viscosty"), /^Line 3: .*Did you mean "viscosity"/],
    [cavity().replace("0.01,", "0.01 +,"), /^Line 5: Syntax error/],
    [cavity().replace(/Domain.box.*/, 'Domain.gmsh("a.msh"),'), /no files.*npx leray run/],
  ]
  for (const [source, message] of mistakes) {
    await type(page, source)
    await press(page, "Run")
    await page.getByRole("alert").waitFor()
    expect(await page.getByRole("alert").textContent()).toMatch(message)
    if (message.source.startsWith("^Line")) await page.locator(".cm-lint-marker-error").waitFor()
  }
  expect(complaints).toEqual([])
})

it("each example animates; Pause holds a run, and Reset ends even an endless loop", async () => {
  const { page, complaints } = await open(browser, url)
  const titles = await page.locator("option").allTextContents()
  expect(titles).toEqual(["Lid-driven cavity", "Cylinder wake", "Rising bubble", "Heated cavity", "Wavelet cavity"])
  for (const title of titles) {
    await page.getByLabel("Examples").selectOption(title)
    const first = await pixelsOf(page.locator("canvas"))
    await expect.poll(() => pixelsOf(page.locator("canvas")), { timeout: 120_000 }).not.toBe(first)
  }

  await type(page, cavity("dt: 0.01, until: 1e6"))
  await press(page, "Run")
  await figure(page, "steps")
  await press(page, "Pause")
  let held
  const isHeld = async () => held === (held = await figure(page, "steps"))
  await expect.poll(isHeld, { interval: 1500, timeout: 60_000 }).toBe(true)
  await press(page, "Resume")
  await expect.poll(() => figure(page, "steps"), { timeout: 60_000 }).toBeGreaterThan(held)

  await type(page, "for (;;) {}")
  await press(page, "Run")
  await type(page, cavity())
  expect(await finalReading(page)).toBeLessThan(0)
  expect(complaints).toEqual([])
})

it("an exported site runs on a plain host, where a linked config waits for a click and has no document", async () => {
  const folder = scratch()
  expect((await leray(folder, "playground --export site")).code).toBe(0)
  expect((await leray(folder, "playground --export site")).stderr).toContain("--overwrite")
  const types = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" }
  const host = createServer(({ url: path }, response) => {
    response.setHeader("Content-Type", types[extname(path)]).end(readFileSync(join(folder, path)))
  })
  await once(host.listen(0, "127.0.0.1"), "listening")
  onTestFinished(() => host.close().closeAllConnections())

  const source = `if (typeof document !== "undefined" || crossOriginIsolated) throw new Error("é")\n${cavity()}`
  const author = await open(browser, `http://127.0.0.1:${host.address().port}/site/index.html`)
  await type(author.page, source)
  await press(author.page, "Share")
  const { page, complaints } = await open(browser, await author.page.evaluate("location.href"))
  await page.getByText("came from a link").waitFor()
  expect([page.workers().length, await page.getByLabel("Config").textContent()]).toEqual([
    0,
    expect.stringContaining('"é"'),
  ])
  expect((await finalReading(page)) / (await readingInNode(cavity()))).toBeCloseTo(1, 12)
  expect([...author.complaints, ...complaints]).toEqual([])
})
