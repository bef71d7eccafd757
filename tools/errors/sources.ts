// The sources of the packages, parsed and bound. No type is ever worked out, which keeps this quick.

import { existsSync, readdirSync } from "node:fs"
import { dirname, join } from "node:path"
import ts from "typescript"

/** The sources, and what their names stand for. */
export interface Sources {
  /** Every node, with the name of its package. */
  readonly nodes: readonly { readonly node: ts.Node; readonly owner: string }[]
  /** Where a name is declared, through any imports. */
  declarationOf(name: ts.Identifier): ts.Declaration | undefined
  /** The function that an expression is, or names. */
  functionOf(expression: ts.Node): ts.FunctionLikeDeclaration | undefined
  /** What a call may run. A method is taken to be any function of that name in the caller's folder. */
  calleesOf(call: ts.CallExpression): readonly ts.FunctionLikeDeclaration[]
  callsOf(callee: ts.Node): readonly ts.CallExpression[]
}

function filesOf(folder: string): string[] {
  const names = existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: "utf8" }) : []
  return names.flatMap((name) => (name.endsWith(".ts") && !name.includes("generated") ? join(folder, name) : [])).sort()
}

function add<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  lists.set(key, [...(lists.get(key) ?? []), item])
}

/** Reads the workspace at `root`. */
export function readSources(root: string): Sources {
  const owners = readdirSync(join(root, "packages")).sort()
  const files = owners.flatMap((owner) =>
    filesOf(join(root, "packages", owner, "src")).map((file) => ({ file, owner })),
  )
  const paths = { "@leray/*": [join(root, "packages/*/src/index.ts")] }
  const options = { noLib: true, noResolve: true, types: [], paths, moduleResolution: ts.ModuleResolutionKind.Bundler }
  const program = ts.createProgram({ rootNames: files.map(({ file }) => file), options })
  const checker = program.getTypeChecker()
  const nodes: Sources["nodes"][number][] = []
  for (const { file, owner } of files) {
    const visit = (node: ts.Node): void => (nodes.push({ node, owner }), void ts.forEachChild(node, visit))
    visit(program.getSourceFile(file)!)
  }

  function declarationOf(name: ts.Identifier): ts.Declaration | undefined {
    const symbol = ts.isShorthandPropertyAssignment(name.parent)
      ? checker.getShorthandAssignmentValueSymbol(name.parent)
      : checker.getSymbolAtLocation(name)
    const own = symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol
    return own?.declarations?.findLast((it) => !ts.isTypeAliasDeclaration(it) && !ts.isInterfaceDeclaration(it))
  }

  function functionOf(node: ts.Node): ts.FunctionLikeDeclaration | undefined {
    if (ts.isFunctionLike(node)) return node as ts.FunctionLikeDeclaration
    if (ts.isVariableDeclaration(node)) return node.initializer && functionOf(node.initializer)
    const declaration = ts.isIdentifier(node) ? declarationOf(node) : undefined
    return declaration && functionOf(declaration)
  }

  const keyOf = (name: ts.Node): string => `${dirname(name.getSourceFile().fileName)} ${name.getText()}`
  const namesakes = new Map<string, ts.FunctionLikeDeclaration[]>()
  for (const { node } of nodes) {
    const isEntry = ts.isArrowFunction(node) && ts.isPropertyAssignment(node.parent)
    if (isEntry) add(namesakes, keyOf(node.parent.name), node)
    if ((ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node)) && node.name)
      add(namesakes, keyOf(node.name), node)
  }

  function calleesOf({ expression }: ts.CallExpression): ts.FunctionLikeDeclaration[] {
    if (!ts.isPropertyAccessExpression(expression)) return [functionOf(expression) ?? []].flat()
    return /^[A-Z]/.test(expression.getText()) ? [] : (namesakes.get(keyOf(expression.name)) ?? [])
  }

  const calls = new Map<ts.Node, ts.CallExpression[]>()
  for (const { node } of nodes)
    if (ts.isCallExpression(node)) for (const callee of calleesOf(node)) add(calls, callee, node)
  return { nodes, declarationOf, functionOf, calleesOf, callsOf: (callee) => calls.get(callee) ?? [] }
}
