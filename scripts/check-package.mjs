// Checks the built package: publint and attw on its tarball, and a browser bundle of each portable entry point.
import { build } from "esbuild"
import { spawnSync } from "node:child_process"
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { entryPoints, manifest, root } from "./entry-points.mjs"

const faults = []

const run = (cwd, command, ...args) => {
  const { error, status, stderr, stdout } = spawnSync(command, args, { cwd, encoding: "utf8" })
  if (status !== 0) faults.push(`${command} failed:\n${error?.message ?? stdout + stderr}`)
}

const checkTarball = (folder) => {
  // npm pack would run `prepare` and build again, so it gets a copy without the scripts.
  for (const name of manifest.files) cpSync(join(root, name), join(folder, name), { recursive: true })
  writeFileSync(join(folder, "package.json"), JSON.stringify({ ...manifest, scripts: {} }))
  run(folder, "npm", "pack")
  const tarball = join(folder, `${manifest.name}-${manifest.version}.tgz`)
  const tool = (name) => join(root, "node_modules", ".bin", name)
  run(root, tool("publint"), "run", tarball, "--strict")
  run(root, tool("attw"), tarball, "--profile", "esm-only", "--no-definitely-typed")
}

const nodeCode = /^dist\/(node\.js|platform\/node\/)|node_modules\/(@effect\/platform-node|koffi)/
const netcdfOrPlotCode = /^dist\/(data\/)?(netcdf|plot|view)[/.]|node_modules\/(h5wasm|plotly)/
const binaryFormatCode = /^dist\/data\/(netcdf|npz)\//

const isStatic = ({ kind }) => kind !== "dynamic-import"

/** The files that `start` leads to by the imports that `follows` accepts, each with the file that imports it. */
const reachable = (inputs, start, follows) => {
  const importers = new Map([[start, "package.json"]])
  for (const file of importers.keys()) {
    for (const { path } of inputs[file]?.imports.filter(follows) ?? []) {
      if (!importers.has(path)) importers.set(path, file)
    }
  }
  return [...importers]
}

const checkBundle = async ({ code, name }) => {
  const { metafile } = await build({
    entryPoints: [code],
    absWorkingDir: root,
    bundle: true,
    platform: "browser",
    format: "esm",
    write: false,
    metafile: true,
    logLevel: "silent"
  })
  const start = Object.values(metafile.outputs)[0].entryPoint
  const forbid = (pattern, what, follows = () => true) => {
    const found = reachable(metafile.inputs, start, follows).find(([file]) => pattern.test(file))
    if (found !== undefined) faults.push(`${name} loads ${what}: ${found[1]} imports ${found[0]}`)
  }
  forbid(nodeCode, "Node code")
  forbid(/node_modules\/h5wasm/, "h5wasm before its first use", isStatic)
  if (/\/(screening|calibration)$/.test(name)) forbid(binaryFormatCode, "netCDF or npz before its first use", isStatic)
  if (!/\/(screening|calibration)$/.test(name)) forbid(/^dist\/numerics\/stdlib/, "the special functions")
  if (name === manifest.name) forbid(netcdfOrPlotCode, "netCDF or plotting code")
}

const portable = entryPoints.filter(({ name }) => name !== `${manifest.name}/node`)
for (const entry of portable) {
  await checkBundle(entry).catch(({ message }) => faults.push(`${entry.name} does not bundle: ${message}`))
}

const folder = mkdtempSync(join(tmpdir(), "partialwrap-check-"))
try {
  checkTarball(folder)
} finally {
  rmSync(folder, { recursive: true })
}

console.log([...faults, `publint, attw and ${portable.length} browser bundles, ${faults.length} faults`].join("\n"))
process.exitCode = faults.length > 0 ? 1 : 0
