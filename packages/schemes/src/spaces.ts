import type { SpacePlugin } from "@leray/core"
import { periodic } from "@leray/poisson-wavelet"
import { Fem } from "@leray/space-fem"
import { Mac } from "@leray/space-mac"
import { divergenceFree } from "@leray/space-wavelet"

const makers: readonly (() => SpacePlugin)[] = [Mac.grid, ...Object.values(Fem), divergenceFree, periodic]

/** The built-in spaces, by the name that `--space` takes. */
export const spaces: Readonly<Record<string, () => SpacePlugin>> = Object.fromEntries(
  makers.map((make) => [make().name, make]),
)
