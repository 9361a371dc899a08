// The TypeScript compiler, set up as a user's project would be.
import ts from "typescript"

const OPTIONS = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
  strict: true,
  verbatimModuleSyntax: true,
  types: ["node"]
}

/** A program of `files`, a record of path to text. They need not be on the disk. */
export const createProgram = (folder, files) => {
  const host = ts.createCompilerHost(OPTIONS)
  host.getCurrentDirectory = () => folder
  host.readFile = (path) => files[path] ?? ts.sys.readFile(path)
  return ts.createProgram(Object.keys(files), OPTIONS, host)
}

/** What the compiler finds wrong in one file, as `line: message`. */
export const listErrors = (program, path) => {
  const source = program.getSourceFile(path)
  return [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)].map((error) => {
    const { line } = source.getLineAndCharacterOfPosition(error.start)
    return `${line + 1}: ${ts.flattenDiagnosticMessageText(error.messageText, "\n")}`
  })
}

/** Whether an export is written as `export type`, and so has no value even if it is a class. */
export const isTypeOnly = (exported) => exported.declarations.some(ts.isTypeOnlyExportDeclaration)

/** The declared symbol behind an import or a re-export. */
export const resolveAlias = (checker, symbol) =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol
