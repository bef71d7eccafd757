// Shows the page whose data stands in the document.

import type { Page } from "../src/page/model.ts"
import { blockView } from "./blocks.ts"
import { element } from "./dom.ts"

const page = JSON.parse(document.getElementById("data")!.textContent) as Page
const sections = page.sections
  .filter(({ blocks }) => blocks.length > 0)
  .map(({ title, blocks }) => element("section", title && element("h2", title), ...blocks.map(blockView)))
const header = element(
  "header",
  element("p.brand", "Leray"),
  element("h1", page.title),
  element("p.soft", page.subtitle),
)
document.body.append(element("main", header, ...sections))
