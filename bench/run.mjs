// `npm run bench` runs every benchmark on the built package; `npm run bench -- spawn` runs the named ones.
import { spawnSync } from "node:child_process"
import { existsSync, readdirSync } from "node:fs"
import { fileURLToPath } from "node:url"

const mainOf = (name) => fileURLToPath(new URL(`${name}/main.mjs`, import.meta.url))
const known = readdirSync(new URL(".", import.meta.url)).filter((name) => existsSync(mainOf(name)))
const names = process.argv.length > 2 ? process.argv.slice(2) : known

for (const name of names) {
  if (!known.includes(name)) throw new Error(`There is no benchmark "${name}". There are: ${known.join(", ")}`)
  console.log(`\n## ${name}`)
  if (spawnSync(process.execPath, ["--expose-gc", mainOf(name)], { stdio: "inherit" }).status !== 0) {
    process.exitCode = 1
  }
}
