// Reads what each entry point exports, from the sources.

import { existsSync, readdirSync, readFileSync } from "node:fs"
import { join, posix } from "node:path"
import ts from "typescript"
import { lineOf, signatureText, typeParametersOf, typeText } from "./signatures.ts"

/** An export, or a member of one. */
export interface Item {
  readonly kind: "function" | "const" | "namespace" | "class" | "interface" | "type" | "member"
  /** With its owners: `Stage.predictVelocity`. */
  readonly path: string
  /** What follows the name in its declaration. There is one for each overload. */
  readonly shapes: readonly string[]
  readonly doc: string
  readonly members: readonly Item[]
  /** The entry point that describes it, if this one only passes it on. */
  readonly from?: string | undefined
}

/** A path that a package's export map opens. */
export interface Entry {
  /** What is imported: `@leray/io/gmsh`. */
  readonly name: string
  readonly description: string
  /** The folder of its package's sources. */
  readonly folder: string
  readonly items: readonly Item[]
}

/** The entry points, with those of the root package last. */
function entryFiles(root: string): (Omit<Entry, "items"> & { readonly file: string })[] {
  const folders = [...readdirSync(join(root, "packages")).map((name) => `packages/${name}`), "."]
  return folders.flatMap((owner) => {
    if (!existsSync(join(root, owner, "package.json"))) return []
    const { name, description, exports } = JSON.parse(readFileSync(join(root, owner, "package.json"), "utf8"))
    return Object.entries<{ types?: string }>(exports).flatMap(([path, { types }]) => {
      if (!types) return []
      const [folder, rest] = posix.join(owner, types).split("/dist/")
      const file = join(root, folder, "src", rest.replace(/\.d\.ts$/, ".ts"))
      return { name: posix.join(name, path), description, folder, file }
    })
  })
}

function makeReader(checker: ts.TypeChecker, isExported: (symbol: ts.Symbol) => boolean) {
  const textOf = (parts: ts.SymbolDisplayPart[]): string => ts.displayPartsToString(parts).replace(/\s+/g, " ")
  const isOwn = (node: ts.Node): boolean => !node.getSourceFile().fileName.includes("/node_modules/")
  const ownDoc = (node: ts.Node): string =>
    (ts.getTextOfJSDocComment(ts.getJSDocCommentsAndTags(node).at(-1)?.comment) ?? "").replace(/\s+/g, " ")

  /** A value that is only gathered, as in `{ fft }`, has the comment of the place where it is made. */
  function valueDoc(symbol: ts.Symbol): string {
    const declaration = symbol.valueDeclaration
    const own = declaration && (ownDoc(declaration) || symbol.declarations?.map(ownDoc).find(Boolean))
    if (own) return own
    if (!declaration) return textOf(symbol.getDocumentationComment(checker))
    const origin = ts.isShorthandPropertyAssignment(declaration)
      ? checker.getShorthandAssignmentValueSymbol(declaration)
      : ts.isPropertyAssignment(declaration) && checker.getSymbolAtLocation(declaration.initializer)
    if (origin) return valueDoc(resolve(checker, origin))
    const [signature] = checker.getTypeOfSymbol(symbol).getCallSignatures()
    return textOf(signature?.getDocumentationComment(checker) ?? [])
  }

  function value(path: string, symbol: ts.Symbol): Item {
    const type = checker.getTypeOfSymbol(symbol)
    const item = { path, doc: valueDoc(symbol), members: [] }
    const shapes = type.getCallSignatures().map((signature) => signatureText(checker, signature))
    if (shapes.length > 0) return { ...item, kind: "function", shapes }
    // An object that is only a list of its members, unlike an instance of a named type.
    const isPlain = type.isIntersection() || (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Anonymous
    const isNamespace = /^[A-Z]\w*$/.test(path) && isPlain
    if (!isNamespace) return { ...item, kind: "const", shapes: [`: ${typeText(checker, type)}`] }
    const inside = symbol.flags & ts.SymbolFlags.ValueModule ? checker.getExportsOfModule(symbol) : type.getProperties()
    const members = inside.flatMap((member) => items(`${path}.${member.name}`, resolve(checker, member)))
    return { ...item, kind: "namespace", shapes: [""], members: members.sort(byPath) }
  }

  /** Its own members, and those that it inherits from a type that nobody can import. */
  function membersOf(path: string, symbol: ts.Symbol): Item[] {
    const type = checker.getDeclaredTypeOfSymbol(symbol)
    const declarations = type.getProperties().flatMap((property) => property.declarations ?? [])
    return [...new Set(declarations)].filter(isOwn).flatMap((node): Item[] => {
      const owner = checker.getTypeAtLocation(node.parent).getSymbol()
      const name = ts.getNameOfDeclaration(node)
      if (!name || ts.isPrivateIdentifier(name) || (owner && owner !== symbol && isExported(owner))) return []
      const modifiers = ts.getCombinedModifierFlags(node)
      if (modifiers & ts.ModifierFlags.Private) return []
      const own = checker.getTypeAtLocation(node)
      const [signature] = own.getCallSignatures()
      const inferred = signature ? signatureText(checker, signature) : `: ${typeText(checker, own)}`
      const shape = ts.isTypeElement(node) ? lineOf(node).replace(/^(readonly )?("[^"]*"|[\w$]+)/, "") : inferred
      return [{ kind: "member", path: `${path}.${name.getText()}`, shapes: [shape], doc: ownDoc(node), members: [] }]
    })
  }

  function typeItem(path: string, symbol: ts.Symbol, node: ts.Declaration): Item[] {
    const item = { path, doc: ownDoc(node) }
    if (ts.isTypeAliasDeclaration(node)) {
      return [{ ...item, kind: "type", shapes: [`${typeParametersOf(node)} = ${lineOf(node.type)}`], members: [] }]
    }
    if (!ts.isInterfaceDeclaration(node) && !ts.isClassDeclaration(node)) return []
    const heritage = (node.heritageClauses ?? []).map((clause) => ` ${lineOf(clause).trim()}`).join("")
    const kind = ts.isClassDeclaration(node) ? "class" : "interface"
    return [{ ...item, kind, shapes: [typeParametersOf(node) + heritage], members: membersOf(path, symbol) }]
  }

  /** A name can stand for a type and a value at once. */
  function items(path: string, symbol: ts.Symbol, typeOnly = false): Item[] {
    const types = (symbol.declarations ?? []).flatMap((node) => typeItem(path, symbol, node))
    const isValue = symbol.flags & ts.SymbolFlags.Value && !(symbol.flags & ts.SymbolFlags.Class)
    return isValue && !typeOnly ? [value(path, symbol), ...types] : types
  }

  return items
}

const byPath = (a: Item, b: Item): number => a.path.localeCompare(b.path, "en")

const resolve = (checker: ts.TypeChecker, symbol: ts.Symbol): ts.Symbol =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol

/** A module's own comment is the one on the line that exports it as a namespace. */
function withNamespaceDoc(item: Item, exported: ts.Symbol): Item {
  const line = exported.declarations?.find(ts.isNamespaceExport)?.parent
  const comment = /\/\*\*([^]*?)\*\/\s*export/.exec(line?.getFullText() ?? "")?.[1]
  return comment
    ? {
        ...item,
        doc: comment
          .replace(/\s*\n\s*\*?/g, " ")
          .replace(/\s+/g, " ")
          .trim(),
      }
    : item
}

/** Reads every entry point of the workspace in `root`. */
export function readApi(root: string): Entry[] {
  const files = entryFiles(root)
  const { config } = ts.readConfigFile(join(root, "tsconfig.json"), ts.sys.readFile)
  const { options } = ts.parseJsonConfigFileContent({ ...config, include: [], files: [files[0].file] }, ts.sys, root)
  const paths = Object.fromEntries(files.map(({ name, file }) => [name, [file]]))
  const program = ts.createProgram(Object.values(paths).flat(), { ...options, paths, stableTypeOrdering: true })
  const checker = program.getTypeChecker()
  const modules = files.map(({ file }) => checker.getSymbolAtLocation(program.getSourceFile(file)!)!)

  // A symbol is described once: by the first entry point of its own package that has it, or else by any.
  const homes = new Map<ts.Symbol, { readonly entry: string; readonly exported: ts.Symbol }>()
  for (const mustOwn of [true, false]) {
    files.forEach(({ name: entry, folder }, index) => {
      for (const exported of checker.getExportsOfModule(modules[index])) {
        const symbol = resolve(checker, exported)
        const owns = symbol.declarations?.[0].getSourceFile().fileName.includes(`/${folder}/src/`)
        if (!homes.has(symbol) && (owns || !mustOwn)) homes.set(symbol, { entry, exported })
      }
    })
  }

  const itemsOf = makeReader(checker, (symbol) => homes.has(symbol))
  return files.map(({ name, description, folder }, index) => {
    const atRunTime = checker.getTypeOfSymbol(modules[index])
    const items = checker.getExportsOfModule(modules[index]).flatMap((exported) => {
      const symbol = resolve(checker, exported)
      const home = homes.get(symbol)!
      const from = home.entry !== name && home.exported.name === exported.name ? home.entry : undefined
      const found = itemsOf(exported.name, symbol, !checker.getPropertyOfType(atRunTime, exported.name))
      return found.map((item) => ({ ...withNamespaceDoc(item, home.exported), from }))
    })
    return { name, description, folder, items: items.sort(byPath) }
  })
}
