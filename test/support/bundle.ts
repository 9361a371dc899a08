import { buildSync } from "esbuild"
import { mkdirSync, renameSync } from "node:fs"
import { basename, dirname } from "node:path"
import { fileURLToPath } from "node:url"

// Inside node_modules, so that a bundle finds the packages that it loads on first use.
const folder = fileURLToPath(new URL("../../node_modules/.cache/test-bundles/", import.meta.url))
const bundles = new Map<string, string>()

/** A TypeScript file as one JavaScript file, which starts several times faster than under tsx. */
export const bundled = (script: URL | string) => {
  const entry = script instanceof URL ? fileURLToPath(script) : script
  if (!bundles.has(entry)) {
    // Scripts in two folders may have one name.
    const file = `${folder}${basename(dirname(entry))}-${basename(entry, ".ts")}.mjs`
    const outfile = `${file}.${process.pid}`
    mkdirSync(folder, { recursive: true })
    buildSync({
      entryPoints: [entry],
      outfile,
      bundle: true,
      platform: "node",
      format: "esm",
      external: ["h5wasm"],
      banner: {
        js: `import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url)`
      },
      logLevel: "error"
    })
    renameSync(outfile, file)
    bundles.set(entry, file)
  }
  return bundles.get(entry)!
}
