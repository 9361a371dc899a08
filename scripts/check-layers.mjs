// Checks that every folder of src/ has a layer, that no files import each other in a circle, and that
// docs/architecture.md shows the layers. With --write, it writes that table instead of comparing it.
import { readdirSync, readFileSync, writeFileSync } from "node:fs"
import { dirname, join, relative } from "node:path"
import { fileURLToPath } from "node:url"
import { forbiddenImports, innerLayers, layerTable } from "./layers.mjs"

const root = fileURLToPath(new URL("..", import.meta.url))
const source = join(root, "src")
const faults = []

const listFolders = (parent) =>
  readdirSync(join(source, parent), { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => parent === "" ? name : `${parent}/${name}`)

const checkFolders = () => {
  const layered = forbiddenImports.map(({ folder }) => folder)
  for (const folder of ["", ...Object.keys(innerLayers)].flatMap(listFolders)) {
    if (!layered.includes(folder)) faults.push(`src/${folder}/ has no place in scripts/layers.mjs`)
  }
}

/** Static imports and re-exports, those of types too. */
const listImports = (file) =>
  [...readFileSync(file, "utf8").matchAll(/ from "(\.[^"]+)"$/gm)].map(([, path]) => join(dirname(file), path))

const checkCircles = () => {
  const cleared = new Set()
  const visit = (file, importers) => {
    if (cleared.has(file)) return
    if (importers.includes(file)) {
      const circle = [...importers.slice(importers.indexOf(file)), file]
      faults.push(`An import circle: ${circle.map((each) => relative(root, each)).join(" > ")}`)
      return
    }
    for (const imported of listImports(file)) visit(imported, [...importers, file])
    cleared.add(file)
  }
  for (const name of readdirSync(source)) if (name.endsWith(".ts")) visit(join(source, name), [])
}

const checkTable = () => {
  const page = join(root, "docs/architecture.md")
  const text = readFileSync(page, "utf8")
  if (process.argv.includes("--write")) writeFileSync(page, text.replace(/^\| Folder \|.*(\n\|.*)+/m, () => layerTable))
  else if (!text.includes(`\n\n${layerTable}\n\n`)) {
    faults.push("The table in docs/architecture.md is out of date. Run: npm run check:layers -- --write")
  }
}

checkFolders()
checkCircles()
checkTable()
console.log([...faults, `${forbiddenImports.length} layered folders, ${faults.length} faults`].join("\n"))
process.exitCode = faults.length > 0 ? 1 : 0
