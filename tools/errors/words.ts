// How texts are shown. What is known only at run time stands as a name in ‹angle quotes›.

import ts from "typescript"

/** How many words a text has of its own. */
export const wordsOf = (text: string): number => text.replace(/‹.*?›/g, "").match(/\p{L}{2,}/gu)?.length ?? 0

/** Whether a text says something of its own. */
export const isProse = (text: string): boolean => wordsOf(text) >= 3

/** Each text once. */
export const unique = (texts: readonly string[]): string[] => [...new Set(texts)]

/** What the result of a call is, where its arguments do not tell. */
const meanings = new Map<string | undefined, string>([
  ["suggest", "nearest name"],
  ["synopsis", "the command's form"],
])

/** The name that best tells what an expression is. */
function nameOf(node: ts.Node): string | undefined {
  if (ts.isIdentifier(node))
    return /^(Number|String|Math|JSON|Object|undefined)$/.test(node.text) ? undefined : node.text
  if (ts.isPropertyAccessExpression(node)) return node.name.text === "length" ? "count" : node.name.text
  if (!ts.isCallExpression(node)) return ts.forEachChild(node, nameOf)
  const callee = node.expression
  const meaning = meanings.get(nameOf(callee))
  if (meaning) return meaning
  const isMethod = ts.isPropertyAccessExpression(callee) && !/^[A-Z]\w*$/.test(callee.expression.getText())
  return isMethod
    ? (nameOf(callee.expression) ?? callee.name.text)
    : (node.arguments.map(nameOf).find(Boolean) ?? nameOf(callee))
}

/** What stands for an expression. */
export const placeholder = (node: ts.Node): string =>
  `‹${(nameOf(node) ?? "value").replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)}›`

/** Joins the parts of a text. Short alternatives become ‹this | that›, and what may be absent is in [ ]. */
export function concatenate(parts: readonly (readonly string[])[]): string[] {
  return parts.reduce<string[]>(
    (starts, part) => {
      const said = part.filter((text) => text !== "")
      const isShort = said.length > 1 && said.every((text) => wordsOf(text) < (said.length > 5 ? 14 : 6))
      const merged = isShort ? [`‹${said.join(" | ").replace(/[‹›]/g, "")}›`] : said
      const ends =
        said.length < part.length ? merged.map((text) => text.replace(/^( ?)([^]*?)( ?)$/, "$1[$2]$3")) : merged
      return ends.length === 0 ? starts : starts.flatMap((start) => ends.map((end) => start + end))
    },
    [""],
  )
}
