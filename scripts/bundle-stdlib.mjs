// Builds the stdlib packages that dist/numerics/stdlib.js imports into that file, and puts their licences beside it.
import { build } from "esbuild"
import { existsSync, readFileSync, writeFileSync } from "node:fs"
import { join } from "node:path"

const MODULE = "dist/numerics/stdlib.js"
const LICENCES = "dist/numerics/stdlib.LICENSES.txt"
const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/

/** stdlib traces its iterations with the package `debug`, which would tie the bundle to either Node or a browser. */
const withoutTracing = {
  name: "without-tracing",
  setup: (bundler) => {
    bundler.onResolve({ filter: /^debug$/ }, ({ path }) => ({ path, namespace: "silent" }))
    bundler.onLoad({ filter: /^/, namespace: "silent" }, () => ({ contents: "module.exports = () => () => {}" }))
  }
}

/** Each distinct licence and notice of the packages that `sources` belong to. */
const collectLicences = (root, sources) => {
  const folders = new Set(sources.flatMap((source) => PACKAGE_FOLDER.exec(source)?.[0] ?? []))
  const files = [...folders].flatMap((folder) => ["NOTICE", "LICENSE"].map((name) => join(root, folder, name)))
  return new Set(files.filter(existsSync).map((file) => readFileSync(file, "utf8")))
}

/** Rewrites the module in the build under `root`. */
export const bundleStdlib = async (root) => {
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: [MODULE],
    outfile: MODULE,
    allowOverwrite: true,
    bundle: true,
    format: "esm",
    platform: "browser",
    plugins: [withoutTracing],
    // The copyright notices in the sources go to a file of their own, to which the bundle points.
    legalComments: "linked",
    banner: { js: "/*! Holds parts of stdlib (Apache-2.0). See stdlib.LICENSES.txt. */" },
    metafile: true
  })
  const licences = collectLicences(root, Object.keys(metafile.inputs))
  writeFileSync(join(root, LICENCES), [...licences].join(`\n${"=".repeat(80)}\n\n`))
}
