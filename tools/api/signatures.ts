// Declarations and types, each as one line of text.

import ts from "typescript"

const printer = ts.createPrinter({ removeComments: true })
const flags = ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope

/** A piece of source without its comments and line breaks. */
export function lineOf(node: ts.Node): string {
  const text = printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile())
  return text
    .replace(/\s+/g, " ")
    .replace(/; }/g, " }")
    .replace(/(?<=\[) | (?=\])|;$/g, "")
}

/** `<A, B extends C>`, or nothing. */
export function typeParametersOf(declaration: ts.Declaration | undefined): string {
  const parameters = (declaration as ts.SignatureDeclaration | undefined)?.typeParameters
  return parameters ? `<${parameters.map(lineOf).join(", ")}>` : ""
}

/** A type as the compiler shows it. */
export function typeText(checker: ts.TypeChecker, type: ts.Type): string {
  return checker.typeToString(type, undefined, flags).replace(/; }/g, " }")
}

function parameterText(checker: ts.TypeChecker, parameter: ts.Symbol, asWritten: boolean): string {
  const declaration = parameter.valueDeclaration as ts.ParameterDeclaration | undefined
  const isOptional = declaration !== undefined && checker.isOptionalParameter(declaration)
  const written = asWritten && declaration?.type
  const type = written ? lineOf(written) : typeText(checker, checker.getTypeOfSymbol(parameter))
  // One that is taken apart has no name, so it gets the last word of its type's.
  const word = /^\w*?([A-Z][a-z]+)(<|$| \|)/.exec(type)?.[1].toLowerCase() ?? "options"
  const name = parameter.name.startsWith("__") ? word : parameter.name
  if (isOptional) return `${name}?: ${type.replace(/ \| undefined$/, "")}`
  return `${declaration?.dotDotDotToken ? "..." : ""}${name}: ${type}`
}

/** The rules of a plugin or a scheme are whole sentences, and are left out. */
function resultText(checker: ts.TypeChecker, signature: ts.Signature, asWritten: boolean): string {
  const returned = signature.getReturnType()
  const name = returned.getSymbol()?.name ?? ""
  const written = asWritten && signature.declaration?.type
  const hasRules = /^(Scheme|\w+Plugin)$/.test(name)
  if (written && !hasRules) return lineOf(written)
  return hasRules ? `${name}<…>` : typeText(checker, returned)
}

/** `(a: A): B`, in the words of its source unless it is an instance of a generic signature. */
export function signatureText(checker: ts.TypeChecker, signature: ts.Signature): string {
  const declaration = signature.getDeclaration() as ts.SignatureDeclaration | undefined
  const asWritten = declaration !== undefined && checker.getSignatureFromDeclaration(declaration) === signature
  const parameters = signature.parameters.map((parameter) => parameterText(checker, parameter, asWritten))
  const list = parameters.filter((text) => !text.endsWith(": []")).join(", ")
  return `${typeParametersOf(declaration)}(${list}): ${resultText(checker, signature, asWritten)}`
}
