// Writes api-report.md from the built declarations. With --check, it compares instead of writing.
// Either way it fails if an export has no doc comment, if a public type holds `any`, or if a public signature uses a
// declaration that no entry point exports. One that a user never has to name, such as a conditional helper or a class's
// internals, may stay private with `@unexported` in its doc comment.
import { existsSync, readFileSync, writeFileSync } from "node:fs"
import { join, relative, resolve, sep } from "node:path"
import ts from "typescript"
import { entryPoints, root } from "./entry-points.mjs"

const dist = join(root, "dist")
const program = ts.createProgram(entryPoints.map(({ types }) => types), { module: ts.ModuleKind.NodeNext, types: [] })
const checker = program.getTypeChecker()
const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed })
const faults = new Set()

const byText = (a, b) => Number(a > b) - Number(a < b)
const resolved = (symbol) => symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol
const statementOf = (node) => ts.isVariableDeclaration(node) ? node.parent.parent : node
const moduleOf = (node) => relative(dist, node.getSourceFile().fileName).replace(/\.d\.ts$/, "").replaceAll(sep, "/")
const isOurs = (node) =>
  node.parent && ts.isSourceFile(node.parent) && resolve(node.parent.fileName).startsWith(dist + sep)
const statementsOf = (symbol) => (symbol.declarations ?? []).map(statementOf).filter(isOurs)

/** The exports of a module as `[name, symbol]`, with those of a namespace as `Namespace.name`. */
const exportsOf = (module) =>
  checker.getExportsOfModule(module).flatMap((exported) => {
    const symbol = resolved(exported)
    return symbol.declarations?.some(ts.isSourceFile)
      ? exportsOf(symbol).map(([name, member]) => [`${exported.name}.${name}`, member])
      : [[exported.name, symbol]]
  }).sort(([a], [b]) => byText(a, b))

/** The tag, if this is the constant that the compiler declares for `extends Data.TaggedError(tag)`. */
const errorTagOf = (statement) =>
  /^declare const \w+_base: new .*YieldableError & \{\s*readonly _tag: ("\w+")/s.exec(statement.getText())?.[1]

const reached = new Set()

/** Checks a symbol's declarations, and those of all that they name. */
const follow = (symbol) => {
  const statements = statementsOf(symbol).filter((statement) => errorTagOf(statement) === undefined)
  if (reached.has(symbol) || statements.length === 0) return
  reached.add(symbol)
  const visit = (node) => {
    if (node.kind === ts.SyntaxKind.AnyKeyword) faults.add(`${moduleOf(node)}: ${symbol.name} holds \`any\``)
    const named = ts.isIdentifier(node) && checker.getSymbolAtLocation(node)
    if (named) follow(resolved(named))
    ts.forEachChild(node, visit)
  }
  statements.forEach(visit)
}

const printed = (statement) => {
  const source = statement.getSourceFile()
  const tagOf = (base) =>
    source.statements.filter((other) => other.getText().includes(`const ${base}:`)).map(errorTagOf)[0]
  return printer.printNode(ts.EmitHint.Unspecified, statement, source)
    .replace(/^(export )?(declare )?/, "")
    .replace(/extends (\w+_base)\b/, (text, base) => tagOf(base) ? `extends TaggedError(${tagOf(base)})` : text)
    .replace(/^ +(private (?!constructor).*|#private;)\n/gm, "")
    .replace(/^( {4})+/gm, (indent) => indent.slice(indent.length / 2))
    .replace(/;$/gm, "")
}

const declarationOf = (symbol) => statementsOf(symbol).map(printed).join("\n")
const section = (title, blocks) => `## ${title}\n\n\`\`\`ts\n${blocks.join("\n\n")}\n\`\`\`\n`

const firstExport = new Map()
const sections = entryPoints.map(({ name: entry, types }) => {
  const blocks = exportsOf(checker.getSymbolAtLocation(program.getSourceFile(types))).map(([name, symbol]) => {
    if (firstExport.has(symbol)) return `// ${name}: the same as ${firstExport.get(symbol)}`
    firstExport.set(symbol, `${name} of ${entry}`)
    if (statementsOf(symbol).length === 0) faults.add(`${entry}: ${name} has no declaration in dist/`)
    if (symbol.getDocumentationComment(checker).length === 0) faults.add(`${entry}: ${name} has no doc comment`)
    follow(symbol)
    return (name === symbol.name ? "" : `// Exported as ${name}\n`) + declarationOf(symbol)
  })
  return section(entry, blocks)
})

/** The compiler declares `X_base` for a class that extends a call, and there is no source to tag. */
const isCompilersBase = (symbol) => symbol.name.endsWith("_base")
const isTagged = (symbol) => symbol.getJsDocTags(checker).some(({ name }) => name === "unexported")

const hidden = [...reached].filter((symbol) => !firstExport.has(symbol))
for (const symbol of hidden) {
  if (isTagged(symbol) || isCompilersBase(symbol)) continue
  faults.add(
    `${moduleOf(statementsOf(symbol)[0])}: public signatures use ${symbol.name}. ` +
      "Export it from an entry point, spell it out, or tag it @unexported"
  )
}

const unexported = hidden
  .map((symbol) => `// ${moduleOf(statementsOf(symbol)[0])}\n${declarationOf(symbol)}`).sort(byText)

const report = [
  "# Public API\n",
  "Every export of every entry point. `npm run api-report` writes this file, and CI fails when it is out of date.\n",
  ...sections,
  section("Not exported, but part of the types above", unexported)
].join("\n")

const file = join(root, "api-report.md")
if (process.argv.includes("--check")) {
  const [now, before] = [report, existsSync(file) ? readFileSync(file, "utf8") : ""].map((text) => text.split(/\r?\n/))
  const at = (now.length > before.length ? now : before).findIndex((_, line) => now[line] !== before[line])
  if (at >= 0) {
    faults.add(
      `The API differs from api-report.md, first at line ${at + 1}:\n- ${before[at] ?? ""}\n+ ${now[at] ?? ""}\n` +
        "If the change is meant, run: npm run api-report"
    )
  }
} else writeFileSync(file, report)

const summary = `${firstExport.size} exports in ${entryPoints.length} entry points, ${faults.size} faults`
console.log([...faults, summary].join("\n"))
process.exitCode = faults.size > 0 ? 1 : 0
