// The compiler reads an imported name as a property, so a misspelt one is `undefined`: as an option, it is absent.
// Compiled files therefore note what they import. It is checked once all have run, as they may import each other.

/** The module that compiled files give their notes to. */
export const notesModule = "leray:imports"

/** The names that a file uses as values, of one module that it imports. */
export interface ImportNote {
  readonly file: string
  readonly id: string
  readonly exports: object
  readonly names: readonly string[]
}

const binding = /\bvar (_\w+) = (?:_interop\w+\()?(?:await jitiImport|require)\(("[^"]*"|'[^']*')\)/g
const use = /(get: function \(\) \{return |typeof )?(?<![\w$]|[^.]\.)(_\w+)\.([\p{ID_Continue}$]+)/gu

/** A name that is only exported again, or only asked for its `typeof`, may be a type. */
function valuesOf(code: string, variable: string): string[] {
  const uses = [...code.matchAll(use)].filter((match) => match[2] === variable)
  const guarded = uses.filter(([, before]) => before === "typeof ").map((match) => match[3])
  return uses.filter(([, before, , name]) => !before && !guarded.includes(name)).map((match) => match[3])
}

/** Compiled code, with its notes after its last line. */
export function withNotes(file: string, source: string, code: string): string {
  // What the author got from `require` may well lack a property.
  const imports = [...code.matchAll(binding)].filter(([, variable]) => !source.includes(`var ${variable} `))
  const notes = imports.map(([, variable, id]) => {
    const exports = `typeof ${variable} === "undefined" ? undefined : ${variable}`
    const names = JSON.stringify(valuesOf(code, variable))
    return `{ file: ${JSON.stringify(file)}, id: ${id}, exports: ${exports}, names: ${names} }`
  })
  return notes.length > 0 ? `${code}\n;require("${notesModule}").note(${notes.join(", ")});` : code
}

/** The first of a note's names that its module does not export. */
export function missingName({ exports, names }: ImportNote): string | undefined {
  const module = Object(exports) as Record<string, unknown>
  return names.find((name) => name !== "default" && !(name in module) && module[name] === undefined)
}
