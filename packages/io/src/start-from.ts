import { statSync } from "node:fs"
import { join } from "node:path"
import { Input, InputError, type Fields, type Flow, type Place } from "@leray/core"
import { resultsIn } from "./folder.ts"
import { stencilOf } from "./interpolate.ts"
import { readVtk } from "./read-vtk.ts"
import { lastGoodName } from "./results.ts"
import { framesIn } from "./series.ts"

/** The fields of an earlier run, at any point. */
interface Earlier {
  readonly dimension: number
  velocity(point: number[]): number[]
  readonly fraction: ((point: number[]) => number) | undefined
  scalar(name: string): ((point: number[]) => number) | undefined
}

function ofFields({ domain, velocity, fraction, scalars }: Fields): Earlier {
  return {
    dimension: domain.dimension,
    velocity: velocity.at,
    fraction: fraction?.at,
    scalar: (name) => scalars[name]?.at,
  }
}

function lastFrameOf(path: string): string {
  if (statSync(path, { throwIfNoEntry: false })?.isFile()) return path
  const file = resultsIn(path, lastGoodName).find((name) => lastGoodName.test(name)) ?? framesIn(path).at(-1)?.file
  if (file) return join(path, file)
  const message = `Cannot start from ${path}: it holds no frame. Give the results folder of an earlier run.`
  throw new InputError({ message })
}

function ofFiles(path: string): Earlier {
  const { geometry, dimension, array } = readVtk(lastFrameOf(path))
  const stencil = stencilOf(geometry)
  const velocity = array("velocity", 3)!
  const sum = (terms: ReturnType<typeof stencil>, entry: typeof velocity, component = 0): number =>
    terms.reduce((total, [place, weight]) => total + weight * entry(place, component), 0)
  const scalar: Earlier["scalar"] = (name) => {
    const entry = array(name, 1)
    return entry && ((point) => sum(stencil(point), entry))
  }
  return {
    dimension,
    velocity(point) {
      const terms = stencil(point)
      return point.map((_, component) => sum(terms, velocity, component))
    },
    fraction: scalar("fraction"),
    scalar,
  }
}

const sourceRule = Input.rule(
  "the fields of a run, or the path of its results folder or of one of its frames",
  (value) => typeof value === "string" || typeof (value as Fields | undefined)?.velocity?.at === "function",
)

/**
 * The same flow, starting from an earlier run's velocity, its interface and its scalars of the same names,
 * interpolated. The grid and the scheme may differ. The time starts at 0 again.
 */
export function startFrom(flow: Flow, source: Fields | string): Flow {
  Input.check("Flow.startFrom: the flow", Input.tagged("a flow from Flow.make({ … })", "leray/Flow"), flow)
  Input.check("Flow.startFrom: the source", sourceRule, source)
  const earlier = typeof source === "string" ? ofFiles(source) : ofFields(source)
  const { dimension } = flow.domain
  if (earlier.dimension !== dimension) {
    const cause = `Cannot start a ${dimension}D flow from ${earlier.dimension}D fields.`
    throw new InputError({ message: `${cause} Give it initial data as a function instead.` })
  }
  const asData =
    <Value>(at: (point: number[]) => Value) =>
    ({ x, y, z }: Place): Value =>
      at([x, y, z].slice(0, dimension))
  const scalars = Object.entries(flow.scalars).map(([name, scalar]) => {
    const at = earlier.scalar(name)
    return [name, at ? { ...scalar, initial: asData(at) } : scalar] as const
  })
  const initial = flow.equations === "transport" ? flow.initial : asData(earlier.velocity)
  const { fraction } = earlier
  const fluids = flow.fluids && fraction && { ...flow.fluids, levelSet: asData((point) => 0.5 - fraction(point)) }
  return { ...flow, ...(fluids && { fluids }), initial, scalars: Object.fromEntries(scalars) }
}
