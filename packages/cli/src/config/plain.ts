// Most configs are plain JavaScript between their imports and their default export. Those need no compiler, which
// takes longer to load than a small flow does to run. Whatever is in doubt here is left to it.

/** A comment, or names that are imported from a module that can do no harm if they are only types. */
const headerPart =
  /\s+|\/\/.*|\/\*[^]*?\*\/|import\s*\{([\w\s,]*)\}\s*from\s*(["'](?:leray(?:\/core)?|effect|node:[\w/]+)["']);?/gy

const defaultExport = /^export default (?!\s*(?:abstract|async|class|function|interface)\b|\s*\/)/m

/** `f<T>(x)` is JavaScript too, but means two comparisons there. */
const typeArguments = /<[^]*[^=]>(?:\s*[(`/]| *$)/m

/** What a module is given, and may not declare again. */
const parameters = "exports, require, module, __filename, __dirname, jitiImport, jitiESMResolve"

function isJavaScript(code: string, isAsync: boolean): boolean {
  const parse = (isAsync ? async () => {} : () => {}).constructor
  try {
    parse(parameters, code)
    return true
  } catch {
    return false
  }
}

/** What the compiler would make of a module, line for line; or nothing, unless the module is that plain. */
export function compilePlain(source: string, isAsync: boolean): string | undefined {
  const parts = [...source.matchAll(headerPart)]
  const body = source.slice(parts.reduce((length, [text]) => length + text.length, 0))
  const hasOneExport = body.match(/\b(?:import|export|exports)\b/g)?.length === 1 && defaultExport.test(body)
  if (!hasOneExport || typeArguments.test(body)) return undefined

  const header = parts.map(([text, names, id]) => {
    if (!id) return text
    const load = isAsync ? `await jitiImport(${id})` : `require(${id})`
    const bindings = names.replace(/\s+/g, " ").replaceAll(" as ", ": ")
    return `const {${bindings}} = ${load};${text.replace(/[^\n]/g, "")}`
  })
  const start = '"use strict";Object.defineProperty(exports, "__esModule", { value: true });'
  const code = start + header.join("") + body.replace(defaultExport, "exports.default = ")
  return isJavaScript(code, isAsync) ? code : undefined
}
