// Installs the locked dependencies, unless they are all there already. With `--wine`, also the packages for Windows
// that `npm run test:real` runs under Wine.
import { spawnSync } from "node:child_process"
import { existsSync, readFileSync } from "node:fs"
import { fileURLToPath } from "node:url"

const readJson = (url) => existsSync(url) ? JSON.parse(readFileSync(url, "utf8")) : {}

const install = (folder, flags) => {
  const isInstalled = ([path, { optional, version }]) =>
    path === "" || optional || readJson(new URL(`${path}/package.json`, folder)).version === version
  if (Object.entries(readJson(new URL("package-lock.json", folder)).packages).every(isInstalled)) return
  console.error("Installing dependencies with npm ci")
  // The examples and tests run from src/, so the build in `prepare` would only cost time.
  const { status } = spawnSync(`npm ci ${flags} --ignore-scripts --no-audit --no-fund`, {
    cwd: fileURLToPath(folder),
    shell: true,
    stdio: "inherit"
  })
  if (status !== 0) process.exit(status ?? 1)
}

install(new URL("..", import.meta.url), "--include=dev")
// npm installs a package for another system only by force.
if (process.argv.includes("--wine")) {
  install(new URL("../test/real/windows/packages/", import.meta.url), "--prefix . --force --no-bin-links")
}
