// Type-checks each `ts` block of the docs as a module of its own, and checks that relative links lead somewhere.
import { existsSync, readdirSync, readFileSync } from "node:fs"
import { dirname, join, resolve } from "node:path"
import { fileURLToPath } from "node:url"
import ts from "typescript"

const root = fileURLToPath(new URL("..", import.meta.url))
const allPages = ["README.md", "examples/README.md", ...readdirSync(join(root, "docs")).map((name) => `docs/${name}`)]
const pages = process.argv.length > 2 ? process.argv.slice(2) : allPages.filter((name) => name.endsWith(".md"))

const blocks = new Map()
const faults = []
for (const page of pages) {
  const text = readFileSync(join(root, page), "utf8")
  for (const { 1: code, index } of text.matchAll(/^```ts\n(.*?)^```$/gms)) {
    const line = text.slice(0, index).split("\n").length
    blocks.set(join(root, `${page}.${line}.ts`), { page, line, code: `${code}\nexport {}` })
  }
  for (const [, target] of text.matchAll(/\]\((?!\w+:|#)([^)#\s]+)[^)]*\)/g)) {
    if (!existsSync(resolve(root, dirname(page), target))) faults.push(`${page}: the link ${target} leads nowhere`)
  }
}

const { config } = ts.readConfigFile(join(root, "tsconfig.json"), ts.sys.readFile)
const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root)
const host = ts.createCompilerHost(options)
host.readFile = (file) => blocks.get(file)?.code ?? ts.sys.readFile(file)
const program = ts.createProgram([...blocks.keys()], options, host)
for (const [file, { line, page }] of blocks) {
  const source = program.getSourceFile(file)
  for (const fault of [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)]) {
    const at = line + 1 + source.getLineAndCharacterOfPosition(fault.start).line
    faults.push(`${page}:${at}: ${ts.flattenDiagnosticMessageText(fault.messageText, "\n")}`)
  }
}

console.log([...faults, `${blocks.size} code blocks in ${pages.length} pages, ${faults.length} faults`].join("\n"))
process.exitCode = faults.length > 0 ? 1 : 0
