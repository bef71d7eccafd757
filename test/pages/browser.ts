import { crc32 } from "node:zlib"

export { launchChromium } from "../../tools/chromium.ts"

/** Opens a page. `complaints` gathers its errors and warnings, and its requests to anywhere but its own site. */
export async function open(browser, url, viewport = { width: 1280, height: 800 }) {
  const page = await browser.newPage({ viewport })
  page.setDefaultTimeout(180_000)
  const complaints = []
  const site = url.startsWith("file:") ? url : new URL(url).origin
  page.on("console", (message) => /error|warning/.test(message.type()) && complaints.push(message.text()))
  page.on("pageerror", (error) => complaints.push(error.stack))
  page.on("request", (request) => {
    if (!/^(data|blob):/.test(request.url()) && !request.url().startsWith(site)) complaints.push(request.url())
  })
  await page.goto(url)
  return { page, complaints }
}

/** A checksum of what a canvas shows. */
export const pixelsOf = async (canvas) => crc32(await canvas.evaluate((it) => it.toDataURL()))

/** Waits until nothing makes the page scroll sideways on a phone. */
export async function fitPhone(page) {
  await page.setViewportSize({ width: 390, height: 800 })
  await page.locator("html").evaluate(async (html) => {
    for (let tries = 0; tries < 100 && html.scrollWidth > 390; tries++)
      await new Promise((done) => setTimeout(done, 100))
  })
  return page.locator("html").evaluate((html) => html.scrollWidth)
}
