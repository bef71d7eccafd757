// Writes the page of the catalogue and the index of the papers. With `--check` it only fails if they are stale.

import { conclude, renew } from "../generated.ts"
import { papersPage } from "./papers.ts"
import { cataloguePage } from "./schemes.ts"

const pages = { "docs/catalogue.md": cataloguePage(), "docs/papers/README.md": papersPage() }
conclude(renew(new Map(Object.entries(pages)), "catalogue"))
