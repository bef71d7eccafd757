import { fileURLToPath } from "node:url"
import ts from "typescript"
import { beforeAll, describe, expect, it } from "vitest"
import * as leray from "leray"
import { invalid, names, simulationWith, valid } from "./cases.ts"
import { language } from "./language.ts"

const { Fem, Mac, Poisson, Scheme, Schemes, Time } = leray
const here = (name) => fileURLToPath(new URL(name, import.meta.url))

describe("tsc", () => {
  const schemes = [...Object.values(valid), ...Object.values(invalid).map(([scheme]) => scheme)]
  schemes.push(...Object.values(language).flatMap(([right, wrong]) => [right, wrong]))
  const header = `import { ${names} } from "leray"\n`
  // Each scheme is checked as users write it: inside the simulation, and in a constant of its own.
  const texts = schemes.flatMap((scheme) => [
    `${header}export default ${simulationWith(scheme)}`,
    `${header}const scheme = ${scheme}\nexport default ${simulationWith("scheme")}`,
  ])
  const files = new Map(texts.map((text, index) => [here(`config-${index}.ts`), text]))
  let program

  beforeAll(() => {
    const config = ts.getParsedCommandLineOfConfigFile(here("../../tsconfig.json"), {}, ts.sys)
    const options = { ...config.options, noUnusedLocals: false }
    const host = ts.createCompilerHost(options)
    const readFile = host.readFile
    host.readFile = (name) => files.get(name) ?? readFile(name)
    program = ts.createProgram([...files.keys()], options, host)
  })

  function messagesFor(scheme) {
    return [0, 1].map((style) => {
      const file = program.getSourceFile(here(`config-${2 * schemes.indexOf(scheme) + style}.ts`))
      return program.getSemanticDiagnostics(file).map((it) => ts.flattenDiagnosticMessageText(it.messageText, "\n"))
    })
  }

  it.each(Object.entries(valid))("accepts %s", (_, scheme) => {
    expect(messagesFor(scheme)).toEqual([[], []])
  })

  it.each(Object.entries(invalid))("refuses %s", (_, [scheme, sentence]) => {
    for (const messages of messagesFor(scheme)) expect(messages).toEqual([expect.stringContaining(sentence)])
  })

  it.each(Object.entries(language))("knows that %s", (_, [right, wrong, message]) => {
    expect(messagesFor(right)).toEqual([[], []])
    for (const messages of messagesFor(wrong)) expect(messages).toEqual([expect.stringContaining(message)])
  })
})

describe("the run-time check", () => {
  const make = (scheme) => new Function("leray", `const { ${names} } = leray; return ${simulationWith(scheme)}`)(leray)

  it.each(Object.entries(valid))("accepts %s, and it runs", async (_, scheme) => {
    const { summary } = await leray.Simulation.runPromise({ ...make(scheme), until: 0.01, dt: 0.005 })
    expect([summary.status, summary.steps]).toEqual(["finished", 2])
  })

  it.each(Object.entries(invalid))("refuses %s", (_, [scheme, sentence]) => {
    expect(() => make(scheme)).toThrow(
      expect.objectContaining({ _tag: "CompositionError", message: expect.stringContaining(sentence) }),
    )
  })

  it.each(Object.entries(language))("knows that %s", (_, [right, wrong, message]) => {
    expect(make(right)._tag).toBe("leray/Simulation")
    // The compiler words the mistakes of plain types in its own way.
    const isOurs = !message.includes("'")
    expect(() => make(wrong)).toThrow(isOurs ? message : expect.objectContaining({ _tag: "InputError" }))
  })

  it("refuses a part of the wrong kind", () => {
    expect(() => Scheme.time(Poisson.fft())).toThrow("Scheme.time is Poisson.fft(); it must be a time formula")
    expect(() => Scheme.on(Mac.grid)).toThrow("it must be a space, such as Mac.grid()")
  })
})

describe("a catalogue scheme", () => {
  const scheme = Schemes.pressureCorrectionRotational(Fem.p2p1())

  it("loses its claims and its name when a part is replaced", () => {
    const changed = Scheme.describe(scheme.pipe(Scheme.time(Time.bdf(1)), Scheme.poisson(Poisson.cg())))
    expect(changed.id).toBe("pressure-correction-rotational (modified)")
    expect(changed.claims).toEqual({})
    expect(changed.parts.filter((part) => part.role === "time").map((part) => part.label)).toEqual(["Time.bdf(1)"])
    expect(Scheme.claimsOf(scheme).timeOrder).toBe(2)
  })

  it("takes new claims after a change", () => {
    const changed = scheme.pipe(Scheme.time(Time.bdf(1)), Scheme.claim({ timeOrder: 1 }), Scheme.poisson(Poisson.cg()))
    expect(Scheme.claimsOf(changed)).toEqual({ timeOrder: 1 })
  })

  it("claims what its space gives", () => {
    expect([scheme, scheme.pipe(Scheme.space(Mac.grid()))].map((it) => Scheme.claimsOf(it).spaceOrder)).toEqual([3, 2])
  })
})
