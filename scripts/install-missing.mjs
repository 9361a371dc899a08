// Installs the locked dependencies, unless they are all there already.
import { spawnSync } from "node:child_process"
import { existsSync, readFileSync } from "node:fs"
import { fileURLToPath } from "node:url"

const root = new URL("..", import.meta.url)
const readJson = (path) => existsSync(new URL(path, root)) ? JSON.parse(readFileSync(new URL(path, root), "utf8")) : {}

const isInstalled = ([path, { optional, version }]) =>
  path === "" || optional || readJson(`${path}/package.json`).version === version

if (!Object.entries(readJson("package-lock.json").packages).every(isInstalled)) {
  console.error("Installing dependencies with npm ci")
  // The examples and tests run from src/, so the build in `prepare` would only cost time.
  const { status } = spawnSync("npm ci --include=dev --ignore-scripts --no-audit --no-fund", {
    cwd: fileURLToPath(root),
    shell: true,
    stdio: "inherit"
  })
  process.exit(status ?? 1)
}
