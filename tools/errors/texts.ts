// The texts that an expression can give.

import ts from "typescript"
import type { Sources } from "./sources.ts"
import { concatenate, isProse, placeholder, unique } from "./words.ts"

/** The arguments that parameters stand for, each with the bindings of its own call. */
type Bindings = ReadonlyMap<ts.Node, readonly [argument: ts.Expression, outer: Bindings]>

/** Parameters that say who speaks or of what. Following them would list one message many times. */
const subjects = /^(id|name|owner|label|key|file|path|folder|side|space|expected)$/
/** Methods that only choose among the texts of their subject, and those that give the texts of their callback. */
const choosing = ["filter", "find", "join", "slice", "at", "trim", "flat"]
const mapping = ["map", "flatMap", "reduce"]
const mostDepth = 12

/** The expressions that a function returns. */
function returnsOf({ body }: ts.FunctionLikeDeclaration): ts.Expression[] {
  if (!body) return []
  if (!ts.isBlock(body)) return [body]
  const found: ts.Expression[] = []
  function visit(node: ts.Node): void {
    if (ts.isReturnStatement(node) && node.expression) found.push(node.expression)
    else if (!ts.isFunctionLike(node)) ts.forEachChild(node, visit)
  }
  visit(body)
  return found
}

/** Gives the function that finds the texts of an expression, for every call that passes words to the code round it. */
export function textFinder({
  declarationOf,
  functionOf,
  calleesOf,
  callsOf,
}: Sources): (expression: ts.Node) => string[] {
  let unbound = new Set<ts.ParameterDeclaration>()

  function bind(callee: ts.FunctionLikeDeclaration, call: ts.CallExpression, outer: Bindings): Bindings {
    const pairs = callee.parameters.flatMap((parameter, k) => {
      const argument = call.arguments[k] ?? parameter.initializer
      return argument && !subjects.test(parameter.name.getText()) ? [[parameter, [argument, outer]] as const] : []
    })
    return new Map([...outer, ...pairs])
  }

  function ofName(name: ts.Identifier, bindings: Bindings, depth: number): string[] {
    const declaration = declarationOf(name)
    if (declaration && ts.isParameter(declaration)) {
      const [argument, outer] = bindings.get(declaration) ?? []
      if (argument) return textsOf(argument, new Map([...bindings, ...outer!]), depth)
      if (!subjects.test(name.text)) unbound.add(declaration)
    }
    const value = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined
    const texts = value ? textsOf(value, bindings, depth) : []
    return declaration && declaration.parent.flags & ts.NodeFlags.Const ? texts : texts.filter(isProse)
  }

  function ofCall(call: ts.CallExpression, bindings: Bindings, depth: number): string[] {
    const { expression } = call
    const results = (callee: ts.FunctionLikeDeclaration | undefined, inner: Bindings): string[] =>
      callee ? returnsOf(callee).flatMap((it) => textsOf(it, inner, depth)) : []
    const method = ts.isPropertyAccessExpression(expression) ? expression : undefined
    if (method && choosing.includes(method.name.text))
      return textsOf(method.expression, bindings, depth).filter(isProse)
    if (method && mapping.includes(method.name.text))
      return results(functionOf(call.arguments[0]), bindings).filter(isProse)
    const texts = calleesOf(call).flatMap((callee) => results(callee, bind(callee, call, bindings)))
    return texts.filter((text) => text === "" || isProse(text))
  }

  /** An entry of a constant table: that of a name, or any. */
  function ofEntry(table: ts.Expression, key: string | undefined, bindings: Bindings, depth: number): string[] {
    const declaration = ts.isIdentifier(table) ? declarationOf(table) : undefined
    let value = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : table
    while (value && (ts.isAsExpression(value) || ts.isSatisfiesExpression(value))) value = value.expression
    if (!value || !ts.isObjectLiteralExpression(value)) return []
    const entries = value.properties.filter((entry) => key === undefined || entry.name?.getText() === key)
    return entries.flatMap((entry) => textsOf(entry, bindings, depth))
  }

  /** None if it is no text that can be known. */
  function textsOf(node: ts.Node, bindings: Bindings, outerDepth: number): string[] {
    const depth = outerDepth + Number(ts.isIdentifier(node) || ts.isCallExpression(node))
    if (depth > mostDepth) return []
    const any = (...nodes: readonly ts.Node[]): string[] => unique(nodes.flatMap((it) => textsOf(it, bindings, depth)))
    const part = (it: ts.Node): string[] => [any(it), [placeholder(it)]].find((texts) => texts.some(Boolean))!
    function either(...choices: readonly ts.Node[]): string[] {
      const known = any(...choices)
      const unknown = choices.filter((it) => it.getText() !== "undefined" && any(it).length === 0)
      return known.length > 0 ? [...known, ...unknown.map(placeholder)] : []
    }
    if (ts.isStringLiteralLike(node)) return [node.text]
    if (ts.isTemplateExpression(node)) {
      const spans = node.templateSpans.flatMap(({ expression, literal }) => [part(expression), [literal.text]])
      return concatenate([[node.head.text], ...spans])
    }
    if (ts.isBinaryExpression(node)) {
      const { left, operatorToken, right } = node
      const operator = operatorToken.getText()
      if (operator === "+") return any(left, right).length > 0 ? concatenate([part(left), part(right)]) : []
      return operator === "&&" ? any(right) : operator === "??" || operator === "||" ? either(left, right) : []
    }
    if (ts.isConditionalExpression(node)) return either(node.whenTrue, node.whenFalse)
    if (ts.isIdentifier(node)) return ofName(node, bindings, depth)
    if (ts.isCallExpression(node)) return unique(ofCall(node, bindings, depth))
    if (ts.isPropertyAccessExpression(node)) return ofEntry(node.expression, node.name.text, bindings, depth)
    if (ts.isElementAccessExpression(node)) return ofEntry(node.expression, undefined, bindings, depth)
    if (ts.isArrayLiteralExpression(node)) return any(...node.elements)
    if (ts.isObjectLiteralExpression(node)) return any(...node.properties)
    if (ts.isPropertyAssignment(node)) return any(node.initializer)
    if (ts.isShorthandPropertyAssignment(node)) return any(node.name)
    if (ts.isNewExpression(node)) return /Set$/.test(node.expression.getText()) ? any(...(node.arguments ?? [])) : []
    const wrappers = [ts.isParenthesizedExpression, ts.isAsExpression, ts.isNonNullExpression, ts.isSatisfiesExpression]
    const isWrapper = [...wrappers, ts.isSpreadElement, ts.isSpreadAssignment].some((is) => is(node))
    return isWrapper ? any((node as ts.ParenthesizedExpression).expression) : []
  }

  function forEveryCall(expression: ts.Node, bindings: Bindings, followed: readonly ts.Node[]): string[] {
    unbound = new Set()
    const own = unique(
      (functionOf(expression) ? returnsOf(functionOf(expression)!) : [expression]).flatMap((it) =>
        textsOf(it, bindings, 0),
      ),
    )
    const passesWords = (parameter: ts.ParameterDeclaration): boolean =>
      callsOf(parameter.parent).some((call) => {
        const argument = call.arguments[parameter.parent.parameters.indexOf(parameter)]
        const before = unbound.size
        return argument && (textsOf(argument, bindings, 0).some((text) => /\w \S/.test(text)) || unbound.size > before)
      })
    const open = [...unbound].filter((it) => !followed.includes(it.parent) && /^string/.test(it.type?.getText() ?? ""))
    const callee = open.find(passesWords)?.parent as ts.FunctionLikeDeclaration | undefined
    if (!callee) return own
    return unique(
      callsOf(callee).flatMap((call) => forEveryCall(expression, bind(callee, call, bindings), [...followed, callee])),
    )
  }

  return (expression) => forEveryCall(expression, new Map(), [])
}
