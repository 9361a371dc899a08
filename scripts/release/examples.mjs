// The code blocks of a release's docs: gathering them, compiling them, and making modules of them that can be run.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs"
import { basename, join } from "node:path"
import ts from "typescript"
import { createProgram, listErrors } from "./compiler.mjs"

const FENCE = "```"

/** Gives the text of `examples.md`, in which `journal-2` is the second block of docs/journal.md. */
export const freezeExamples = (checkout) => {
  const docs = readdirSync(join(checkout, "docs")).filter((name) => name.endsWith(".md")).sort()
  const sections = ["README.md", ...docs.map((name) => `docs/${name}`)].flatMap((page) => {
    const blocks = readFileSync(join(checkout, page), "utf8").match(/^```[jt]s\n.*?^```$/gms) ?? []
    return blocks.map((block, at) => `## ${basename(page, ".md")}-${at + 1}\n\n${block}\n`)
  })
  return ["# The examples of the release's docs\n\nWritten by scripts/release/freeze.mjs.\n", ...sections].join("\n")
}

const readExamples = (project) => {
  const section = new RegExp(`^## (\\S+)\\n\\n${FENCE}[jt]s\\n(.*?)^${FENCE}$`, "gms")
  return Array.from(readFileSync(join(project, "examples.md"), "utf8").matchAll(section), ([, name, code]) => ({
    name,
    code
  }))
}

/** Type-checks each example as a module of its own, and `inference.ts`. */
export const compileExamples = (project) => {
  const examples = readExamples(project).map(({ code, name }) => [join(project, `${name}.ts`), code])
  const files = { ...Object.fromEntries(examples), [join(project, "inference.ts")]: undefined }
  const program = createProgram(project, files)
  const faults = Object.keys(files).flatMap((file) =>
    listErrors(program, file).map((error) => `${basename(file)}:${error}`)
  )
  return { checked: `${examples.length} examples and inference.ts`, faults }
}

const listDeclaredNames = ({ name }) =>
  ts.isIdentifier(name) ? [name.text] : name.elements.filter(ts.isBindingElement).flatMap(listDeclaredNames)

/** Adds the export `example`: what the code `defined`, and the `values` of the expressions that stand alone. */
const exposeResults = (code) => {
  const { statements } = ts.createSourceFile("example.ts", code, ts.ScriptTarget.Latest, true)
  const names = statements.filter(ts.isVariableStatement)
    .flatMap(({ declarationList }) => declarationList.declarations.flatMap(listDeclaredNames))
  const lines = statements.map((node) =>
    ts.isExpressionStatement(node) ? `$values.push(${node.expression.getText()})` : node.getText()
  )
  return [
    "const $values = []",
    ...lines,
    `export const example = { values: $values, defined: { ${names.join(", ")} } }`
  ].join(";\n")
}

/** Writes each example to the project's `examples/`, where the suite of that name finds it. */
export const writeExampleModules = (project) => {
  mkdirSync(join(project, "examples"))
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ES2022, verbatimModuleSyntax: true }
  for (const { code, name } of readExamples(project)) {
    const { outputText } = ts.transpileModule(exposeResults(code), { compilerOptions })
    writeFileSync(join(project, "examples", `${name}.mjs`), outputText)
  }
}
