// The start of a user's project, for the checks that look at the package from outside.
import { mkdirSync, readdirSync, symlinkSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { manifest } from "./entry-points.mjs"

/** Makes a folder an ES module project with a checkout's dependencies. Gives the place for the package itself. */
export const prepareProject = (project, checkout) => {
  const modules = join(project, "node_modules")
  mkdirSync(modules)
  for (const name of readdirSync(join(checkout, "node_modules")).filter((name) => name !== manifest.name)) {
    symlinkSync(join(checkout, "node_modules", name), join(modules, name))
  }
  writeFileSync(join(project, "package.json"), JSON.stringify({ type: "module" }))
  return join(modules, manifest.name)
}
