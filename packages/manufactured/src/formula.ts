// Formulas of x, y, z and t: reading, differentiating, and compiling them to plain functions.

import { Input, InputError, type Place } from "@leray/core"
import type { ConstantNode, FunctionNode, MathNode, OperatorNode, ParenthesisNode, SymbolNode } from "mathjs"
import { mathjs } from "./mathjs.ts"

/** A parsed formula. */
export type Formula = MathNode

const variables = ["x", "y", "z", "t"]
const constants: Readonly<Record<string, number>> = { pi: Math.PI, e: Math.E }
const plainFunctions = "sin cos tan asin acos atan sinh cosh tanh exp log sqrt cbrt abs".split(" ")
/** These appear in derivatives. */
const reciprocals: Readonly<Record<string, string>> = { sec: "cos", csc: "sin", sech: "cosh", csch: "sinh" }
const functions = [...plainFunctions, ...Object.keys(reciprocals)]
const operators = ["+", "-", "*", "/", "^"]

/** The names that a parameter may not take. */
export const reservedNames: readonly string[] = [...variables, ...Object.keys(constants), ...functions]

function objection(node: MathNode, names: readonly string[]): string | undefined {
  if (node.type === "ParenthesisNode") return undefined
  if (node.type === "ConstantNode" && Number.isFinite((node as ConstantNode).value)) return undefined
  // mathjs reads a / b c as a / (b c), but 1 / 2 c as c / 2.
  if ((node as OperatorNode).op === "/" && ((node as OperatorNode).args[1] as OperatorNode).implicit) {
    return "a product after / can be read in two ways. Put it in brackets, or write * for a factor of the whole fraction"
  }
  if (node.type === "OperatorNode" && operators.includes((node as OperatorNode).op)) return undefined
  if (node.type === "SymbolNode") {
    const { name } = node as SymbolNode
    if (names.includes(name)) return undefined
    if (functions.includes(name))
      return `"${name}" has no argument. Put one in brackets, as in ${name}(x) or ${name}(x)^2`
    return `"${name}" is unknown.${Input.suggest(name, names)} The names are ${names.join(", ")}; add others to parameters`
  }
  if (node.type === "FunctionNode") {
    const { fn, args } = node as FunctionNode
    if (functions.includes(fn.name) && args.length === 1) return undefined
    return `"${fn.toString()}" is no function of one argument. The functions are ${plainFunctions.join(", ")}`
  }
  return `"${node.toString()}" is not allowed. Write it with numbers, names, functions and ${operators.join(" ")}`
}

/** Parses a formula, and puts in the values of its parameters. `name` is what the user calls it. */
export function parse(name: string, text: string | number, parameters: Readonly<Record<string, number>>): Formula {
  const math = mathjs()
  const values = { ...constants, ...parameters }
  const names = [...variables, ...Object.keys(values)]

  function refuse(reason: string): never {
    throw new InputError({ message: `Flow.manufactured: ${name} is ${Input.show(text)}; ${reason}.` })
  }

  function resolve(node: MathNode): MathNode {
    const reason = objection(node, names)
    if (reason) refuse(reason)
    if (math.isSymbolNode(node)) return variables.includes(node.name) ? node : new math.ConstantNode(values[node.name])
    if (math.isFunctionNode(node)) return new math.FunctionNode(node.fn, node.args.map(resolve))
    return node.map(resolve)
  }

  // mathjs would take x (1 - x) for a call, and knows ** only as ^.
  const plain = String(text)
    .replaceAll("**", "^")
    .replace(/[A-Za-z_]\w*(?=\s*\()/g, (word) => (names.includes(word) ? `(${word})` : word))
  if (plain.trim() === "") refuse("it is empty. Write 0 for zero")
  let parsed: MathNode
  try {
    parsed = math.parse(plain)
  } catch (error) {
    refuse(`it cannot be read: ${(error as Error).message}. Check its brackets and operators at that character`)
  }
  return resolve(parsed)
}

/** Works out exponents such as 2 − 1. Left as they are, they give 0 x^(2 − 1 − 1 − 1), which is NaN at x = 0. */
function foldExponents(formula: Formula): Formula {
  const { ConstantNode, OperatorNode } = mathjs()
  const node = formula.map(foldExponents)
  if (node.type !== "OperatorNode" || (node as OperatorNode).op !== "^") return node
  const [base, exponent] = (node as OperatorNode).args
  if (exponent.filter((part) => part.type === "SymbolNode").length > 0) return node
  return new OperatorNode("^", "pow", [base, new ConstantNode(exponent.evaluate() as number)])
}

/** The partial derivative. */
export function derivative(formula: Formula, variable: string): Formula {
  const math = mathjs()
  return math.simplifyCore(foldExponents(math.derivative(formula, variable, { simplify: false })))
}

/** Σ weight × the product of the factors. */
export function sum(terms: readonly (readonly [weight: number, ...factors: Formula[]])[]): Formula {
  const { ConstantNode, OperatorNode } = mathjs()
  const products = terms.map(([weight, ...factors]) =>
    factors.reduce((product, factor) => new OperatorNode("*", "multiply", [product, factor]), new ConstantNode(weight)),
  )
  return products.reduce((total, product) => new OperatorNode("+", "add", [total, product]))
}

/**
 * A function that gives the formulas' values. Forces are evaluated at every point in every step, so this writes
 * JavaScript, with each distinct subexpression computed once. It reads `t` only if a formula has it.
 */
export function compile(formulas: readonly Formula[]): (place: Place) => number[] {
  const names = new Map<string, string>()

  function expression(node: MathNode): string {
    if (node.type === "SymbolNode") return `place.${(node as SymbolNode).name}`
    const args = (node as OperatorNode | FunctionNode).args.map(emit)
    if (node.type === "FunctionNode") {
      const { name } = (node as FunctionNode).fn
      return name in reciprocals ? `1 / Math.${reciprocals[name]}(${args[0]})` : `Math.${name}(${args[0]})`
    }
    const { op } = node as OperatorNode
    if (op === "^" && ["(2)", "(3)", "(4)"].includes(args[1]))
      return Array(Number(args[1][1])).fill(args[0]).join(" * ")
    return args.length === 1 ? `${op}${args[0]}` : args.join(op === "^" ? " ** " : ` ${op} `)
  }

  function emit(node: MathNode): string {
    if (node.type === "ParenthesisNode") return emit((node as ParenthesisNode).content)
    if (node.type === "ConstantNode") return `(${(node as ConstantNode).value})`
    const code = expression(node)
    if (!names.has(code)) names.set(code, `v${names.size}`)
    return names.get(code)!
  }

  const results = formulas.map(emit)
  const lines = [...names].map(([code, name]) => `const ${name} = ${code};`)
  return new Function("place", `${lines.join("\n")}\nreturn [${results.join(", ")}]`) as (place: Place) => number[]
}
