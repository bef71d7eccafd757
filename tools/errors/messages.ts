// Where messages are made: in errors, and in what plugins refuse.

import ts from "typescript"
import { readSources, type Sources } from "./sources.ts"
import { textFinder } from "./texts.ts"
import { isProse, wordsOf } from "./words.ts"

/** A message, as its source has it. */
export interface Message {
  /** The name of its error; or `"beginning"` or `"ending"` for what is put before or after the messages of others. */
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

/** Whether an error only hands on a message that is made elsewhere: in another error, or in its own class. */
function handsOn(node: ts.NewExpression, message: ts.Node | undefined, { declarationOf }: Sources): boolean {
  const made = ts.isIdentifier(node.expression) ? declarationOf(node.expression) : undefined
  if (made && ts.isClassDeclaration(made) && made.members.some(ts.isConstructorDeclaration)) return true
  const value = message && ts.isShorthandPropertyAssignment(message) ? message.name : message
  if (!value || !ts.isIdentifier(value)) return /\.message$/.test(value?.getText() ?? "")
  const declaration = declarationOf(value)
  return value.text === "message" && !!declaration && !ts.isVariableDeclaration(declaration)
}

function placeOf(node: ts.Node): string {
  const file = node.getSourceFile()
  const { line } = file.getLineAndCharacterOfPosition(node.getStart())
  return `${file.fileName.replace(/^.*(?=packages\/)/, "")}:${line + 1}`
}

/** The clause of a `Damage` stands for ‹damage› in the message that reports it. */
function inFrame(message: Message, all: readonly Message[]): Message {
  const frame = message.kind === "Damage" && all.find(({ text }) => text.includes("‹damage›"))
  return frame ? { ...message, text: frame.text.replace("‹damage›", `‹file› is damaged: ${message.text}.`) } : message
}

/** What the sources say. */
export interface Survey {
  /** Every message, once. */
  readonly messages: readonly Message[]
  /** The places at which an error is made whose message could not be read. */
  readonly unread: readonly string[]
}

/** Finds the messages of the workspace at `root`. */
export function readMessages(root: string): Survey {
  const sources = readSources(root)
  const textsOf = textFinder(sources)
  const unread: string[] = []
  const found = sources.nodes.flatMap(({ node, owner }) => {
    const [kind, expression] = originOf(node) ?? []
    const texts = expression ? textsOf(expression).map((text) => text.replace(/\s+/g, " ").trim()) : []
    if (kind && ts.isNewExpression(node)) {
      const hasScraps = texts.some((text) => !isProse(text) && wordsOf(text) > 0)
      if (hasScraps || !(texts.some(isProse) || handsOn(node, expression, sources))) unread.push(placeOf(node))
    }
    return texts
      .filter(isProse)
      .map((text) => ({ kind: text.endsWith(". ‹message›") ? "beginning" : kind!, owner, text }))
  })
  const all = found.map((message) => inFrame(message, found))
  const whole = all.filter(({ kind }) => kind !== "ending")
  const isNew = ({ text }: Message): boolean => !whole.some((it) => it.text.includes(text))
  const listed = [...whole, ...all.filter(isNew)]
  return { messages: listed.filter(({ text }, k) => listed.findIndex((it) => it.text === text) === k), unread }
}
