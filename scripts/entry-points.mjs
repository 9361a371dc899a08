// The package's entry points, as package.json declares them.
import { existsSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { fileURLToPath } from "node:url"

export const root = fileURLToPath(new URL("..", import.meta.url))
export const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"))

/** Each has the `name` that a user imports, and the paths of its built `code` and `types`. */
export const entryPoints = Object.entries(manifest.exports)
  .filter(([path]) => !path.endsWith(".json"))
  .map(([path, files]) => ({
    name: manifest.name + path.slice(1),
    code: join(root, files.default),
    types: join(root, files.types)
  }))

const missing = entryPoints.flatMap(({ code, types }) => [code, types]).find((file) => !existsSync(file))
if (missing !== undefined) {
  console.error(`${missing} is missing. Run: npm run build`)
  process.exit(1)
}
