// Gathers a build's public declarations in one file. An entry point becomes the module `released:<its name>`.
import { readFileSync, realpathSync } from "node:fs"
import { dirname, join, relative, resolve } from "node:path"
import ts from "typescript"
import { createProgram, isTypeOnly, resolveAlias } from "./compiler.mjs"

const HEADER = "// Written by scripts/release/freeze.mjs.\n// dprint-ignore-file\n/* eslint-disable */\n"
const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed })

const findStatement = (node) => ts.findAncestor(node, ({ parent }) => parent && ts.isSourceFile(parent))

const printStatement = (statement) =>
  printer.printNode(ts.EmitHint.Unspecified, statement, statement.getSourceFile())
    .replace(/^(export )?declare /, "$1")
    .replace(/^( {4})+/gm, (indent) => indent.slice(indent.length / 2))
    .replace(/;$/gm, "")

/** Makes one line of the named imports, or re-exports, from one module. */
const gatherLinks = (lines) => {
  const links = new Map()
  const statements = []
  for (const line of lines) {
    const [, keyword, name, from] = /^(import|export|export type) \{ (.*) \} (from ".*")$/.exec(line) ?? []
    if (keyword === undefined) statements.push(line)
    else {
      const template = `${keyword} { % } ${from}`
      links.set(template, [...links.get(template) ?? [], name])
    }
  }
  return [...Array.from(links, ([template, names]) => template.replace("%", () => names.join(", "))), ...statements]
}

const printModule = (name, lines) =>
  [`declare module "${name}" {`, ...gatherLinks(lines), "export {}", "}\n"].join("\n")

export const freezeApi = (checkout) => {
  const manifest = JSON.parse(readFileSync(join(checkout, "package.json"), "utf8"))
  const dist = realpathSync(join(checkout, "dist"))
  const entries = Object.entries(manifest.exports)
    .filter(([, { types }]) => types !== undefined)
    .map(([path, { types }]) => [manifest.name + path.slice(1), realpathSync(join(checkout, types))])
  const program = createProgram(checkout, Object.fromEntries(entries.map(([, file]) => [file, undefined])))
  const checker = program.getTypeChecker()

  const nameModule = (file) => `released/${relative(dist, file).replace(/(\.d)?\.[jt]s$/, "")}`
  const findFile = (symbol) => symbol.declarations?.[0]?.getSourceFile().fileName ?? ""
  const isOwn = (symbol) => findFile(symbol).startsWith(dist)

  /** An `import` or `export` of a symbol of the package, from the module that declares it. */
  const printLink = (keyword, symbol, name) => {
    const renamed = symbol.name === name ? name : `${symbol.name} as ${name}`
    const clause = symbol.declarations.some(ts.isSourceFile) ? `* as ${name}` : `{ ${renamed} }`
    return `${keyword} ${clause} from "${nameModule(findFile(symbol))}"`
  }

  const printImport = (alias) => {
    const symbol = resolveAlias(checker, alias)
    if (isOwn(symbol)) return printLink("import", symbol, alias.name)
    const [node] = alias.declarations
    const clause = ts.isImportSpecifier(node) ? `{ ${node.getText().replace(/^type /, "")} }` : node.getText()
    return `import ${clause} from ${findStatement(node).moduleSpecifier.getText()}`
  }

  const modules = new Map()
  const addLine = (file, line) => modules.set(file, (modules.get(file) ?? new Set()).add(line))
  const kept = new Set()

  const keepNamed = (node) => {
    const symbol = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined
    const isImported = symbol?.declarations?.some((declaration) => ts.findAncestor(declaration, ts.isImportDeclaration))
    if (isImported) addLine(node.getSourceFile().fileName, printImport(symbol))
    if (symbol !== undefined) keep(resolveAlias(checker, symbol))
    ts.forEachChild(node, keepNamed)
  }

  /** Keeps a symbol's declarations, and those of all that they name. */
  const keep = (symbol) => {
    if (!isOwn(symbol)) return
    if (symbol.declarations.some(ts.isSourceFile)) return checker.getExportsOfModule(symbol).forEach(keep)
    for (const statement of symbol.declarations.map(findStatement).filter((statement) => !kept.has(statement))) {
      kept.add(statement)
      keepNamed(statement)
      const file = statement.getSourceFile().fileName
      const nameImport = (_, path) => `import("${nameModule(resolve(dirname(file), path))}")`
      addLine(file, printStatement(statement).replace(/import\("(\.[^"]*)"\)/g, nameImport))
    }
  }

  const entryModules = entries.map(([name, file]) => {
    const lines = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file))).map(
      (exported) => {
        const symbol = resolveAlias(checker, exported)
        keep(symbol)
        return printLink(isTypeOnly(exported) ? "export type" : "export", symbol, exported.name)
      }
    )
    return printModule(`released:${name}`, lines)
  })
  const innerModules = Array.from(modules, ([file, lines]) => printModule(nameModule(file), lines))
  return [HEADER, ...entryModules, ...innerModules].join("")
}
