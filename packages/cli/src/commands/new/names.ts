// The names that a template's placeholders get.

import { basename } from "node:path"
import { InputError } from "@leray/core"

/** What stands in for `my-package`, `my-part` and `myPart`. */
export interface Names {
  readonly package: string
  /** The id of the scheme, and the name of a space. */
  readonly id: string
  /** The function that makes the part. */
  readonly maker: string
}

const reserved = `arguments await break case catch class const continue debugger default delete do else enum eval export
  extends false finally for function if implements import in instanceof interface let new null package private protected
  public return static super switch this throw true try typeof undefined var void while with yield`.split(/\s+/)

/** The names of a plugin in the folder `path`. `code` is the template, none of whose own words the maker may hide. */
export function namesOf(path: string, code: string): Names {
  const name = /^@[^/]+\/[^/]+$/.test(path) ? path : basename(path)
  if (!/^(@[a-z0-9][\w.-]*\/)?[a-z][a-z0-9._-]*$/.test(name) || name !== name.toLowerCase() || name.length > 214) {
    const rule = 'It must start with a letter, and hold only small letters, digits, "-", "_" and "."'
    throw new InputError({ message: `"${name}" cannot name a package. ${rule}, as "leray-upwind" does.` })
  }
  if (/^(leray|typescript|vitest|node_modules|@leray\/.*)$/.test(name)) {
    throw new InputError({ message: `"${name}" is taken by what the plugin depends on. Choose another name.` })
  }
  const id = basename(name).replace(/^leray-(plugin-)?(?=[a-z])/, "")
  const camel = id.replace(/[._-]+(.?)/g, (_, letter: string) => letter.toUpperCase())
  const isTaken = reserved.includes(camel) || (camel !== "myPart" && new RegExp(`\\b${camel}\\b`).test(code))
  return { package: name, id, maker: isTaken ? `${camel}Plugin` : camel }
}

/** A template with its names. */
export function fillIn(template: string, { package: name, id, maker }: Names): string {
  const values: Record<string, string> = { "my-package": name, "my-part": id, myPart: maker }
  return template.replace(/my-package|my-part|myPart/g, (placeholder) => values[placeholder])
}
