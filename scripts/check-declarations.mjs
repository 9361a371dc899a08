// Compiles a user's module that exports what every public function and method returns, without an annotation and
// with `declaration: true`. The compiler has to name each type, and cannot if no entry point exports it.
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { pathToFileURL } from "node:url"
import ts from "typescript"
import { entryPoints, manifest, root } from "./entry-points.mjs"
import { prepareProject } from "./user-project.mjs"

const OPTIONS = { module: ts.ModuleKind.NodeNext, strict: true, declaration: true, skipLibCheck: true, types: [] }

/** A type parameter for each overload's result. The compiler fills them from the last overload backwards. */
const RESULTS = Array.from({ length: 12 }, (_, at) => `R${at}`)

/** Where the compiler cannot infer the results of a generic function, `call` gives the whole function instead. */
const PRELUDE = `
type Results<F> = F extends { ${RESULTS.map((result) => `(...args: any): infer ${result}`).join("; ")} }
  ? ${RESULTS.join(" | ")}
  : F
// The members of cf's classes that hold their internals.
type Internal = "part" | "gridParts"
declare const call: <F>(f: F) => Results<F>
declare const callMembers: <T>(of: T) => { [K in Exclude<keyof T & string, Internal>]: Results<T[K]> }
`

/** The executable wrappers infer their result from their options, so they need a call that has some. */
const EXE_OPTIONS = `command: "x", parameterFile: "in", outputFile: "out", outputReader: api.standardOutputReader`
const EXE_CALLS = [
  `api.exeWrapper({ ${EXE_OPTIONS}, parameterWriter: api.standardParameterWriter, onError: () => NaN })`,
  `api.exeWrapper({ ${EXE_OPTIONS}, parameterWriter: api.subParamsNames, writerArgs: [["a", "b"]] })`,
  `api.exeMaskWrapper({ ${EXE_OPTIONS}, parameterWriter: api.standardParameterWriter, x0: [1], mask: [true] })`
]

/** The package is copied, because through a link the compiler would reach any of its files by a relative path. */
const install = (project) => {
  const installed = prepareProject(project, root)
  for (const name of ["dist", "package.json"]) cpSync(join(root, name), join(installed, name), { recursive: true })
}

const isClass = (value) => /^class\b/.test(Function.prototype.toString.call(value))

/** Expressions that use an export. A function's result is called too, since many return a reader or a model. */
const listUses = (path, value) => {
  if (value?.[Symbol.toStringTag] === "Module") {
    return Object.entries(value).flatMap(([name, member]) => listUses(`${path}.${name}`, member))
  }
  if (typeof value !== "function") return [path]
  return isClass(value) ? [`callMembers(${path}.prototype)`] : [`call(${path})`, `call(call(${path}))`]
}

/** Writes a module that imports only this entry point, so that a type which only another exports is missed too. */
const writeModule = async (project, { code, name }) => {
  const uses = listUses("api", await import(pathToFileURL(code)))
  if (name === manifest.name) uses.push(...EXE_CALLS)
  const exports = uses.map((use, at) => `export const result${at} = ${use}`)
  const file = join(project, `${name.replace("/", "-")}.ts`)
  writeFileSync(file, [`import * as api from "${name}"`, PRELUDE, ...exports].join("\n"))
  return { file, name, count: uses.length }
}

const listFaults = (program, { file, name }) => {
  const source = program.getSourceFile(file)
  const errors = [...program.getSemanticDiagnostics(source), ...program.getDeclarationDiagnostics(source)]
  return errors.map(({ code, messageText, start }) => {
    const [line] = source.text.slice(start).split("\n", 1)
    return `${name}: ${line}\n  TS${code}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`
  })
}

const project = mkdtempSync(join(tmpdir(), "partialwrap-declarations-"))
try {
  install(project)
  const modules = await Promise.all(entryPoints.map((entry) => writeModule(project, entry)))
  // One program for each, as the compiler finds names only in the entry points that a user has imported.
  const faults = modules.flatMap((module) => listFaults(ts.createProgram([module.file], OPTIONS), module))
  const count = modules.reduce((sum, { count }) => sum + count, 0)
  console.log([...faults, `${count} results exported without an annotation, ${faults.length} faults`].join("\n"))
  process.exitCode = faults.length > 0 ? 1 : 0
} finally {
  rmSync(project, { recursive: true })
}
