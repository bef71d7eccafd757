// Where messages are made: in errors, and in what plugins refuse.

import ts from "typescript"
import { readSources } from "./sources.ts"
import { textFinder } from "./texts.ts"
import { isProse } from "./words.ts"

/** A message, as its source has it. */
export interface Message {
  /** The name of its error, or `"ending"` for sentences that are added to the messages of others. */
  readonly kind: string
  /** The package. */
  readonly owner: string
  readonly text: string
}

/** The keys of a plugin whose texts become a `CompositionError`. */
const refusing = /^(refuses|unsafeFor|cannotSolve)$/
const needing = /^(requires|safeWith|excludes|unsafeWith|after)$/

function messageIn([first]: readonly ts.Expression[]): ts.Node | undefined {
  if (!first || !ts.isObjectLiteralExpression(first)) return first
  return first.properties.find((property) => property.name?.getText() === "message")
}

/** The kind of error that a node makes, and the expression of its message. */
function originOf(node: ts.Node): readonly [kind: string, message: ts.Node | undefined] | undefined {
  if (ts.isNewExpression(node) && /(Error|^Damage)$/.test(node.expression.getText())) {
    return [node.expression.getText(), messageIn(node.arguments ?? [])]
  }
  if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.SuperKeyword) {
    return [ts.findAncestor(node, ts.isClassDeclaration)!.name!.text, node.arguments[0]]
  }
  if (ts.isVariableDeclaration(node) && /^(remedies|advice)$/.test(node.name.getText()))
    return ["ending", node.initializer]
  if (ts.isBinaryExpression(node) && /message \+=$/.test(`${node.left.getText()} ${node.operatorToken.getText()}`)) {
    return ["ending", node.right]
  }
  if (!ts.isObjectLiteralElement(node) || !ts.isObjectLiteralExpression(node.parent)) return undefined
  const key = node.name?.getText() ?? ""
  if (ts.isMethodDeclaration(node)) return refusing.test(key) ? ["CompositionError", node] : undefined
  const value = ts.isPropertyAssignment(node) ? node.initializer : node.name
  return refusing.test(key) || needing.test(key) ? ["CompositionError", value] : undefined
}

/** Every message of the workspace at `root`, once. */
export function readMessages(root: string): Message[] {
  const sources = readSources(root)
  const textsOf = textFinder(sources)
  const all = sources.nodes.flatMap(({ node, owner }) => {
    const [kind, expression] = originOf(node) ?? []
    const texts = expression ? textsOf(expression).filter(isProse) : []
    return texts.map((text) => ({ kind: kind!, owner, text: text.replace(/\s+/g, " ").trim() }))
  })
  const whole = all.filter(({ kind }) => kind !== "ending")
  const isNew = ({ text }: Message): boolean => !whole.some((it) => it.text.includes(text))
  const listed = [...whole, ...all.filter(isNew)]
  return listed.filter(({ text }, k) => listed.findIndex((it) => it.text === text) === k)
}
