// Compiles src/ to a fresh dist/. Every install from git runs this, so the types are left to `npm run typecheck`.
import { spawnSync } from "node:child_process"
import { rmSync } from "node:fs"
import { createRequire } from "node:module"
import { fileURLToPath } from "node:url"
import { bundleStdlib } from "./bundle-stdlib.mjs"

const root = new URL("..", import.meta.url)
const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc")

rmSync(new URL("dist", root), { recursive: true, force: true })
const { status } = spawnSync(process.execPath, [tsc, "-p", "tsconfig.build.json", "--noCheck"], {
  cwd: fileURLToPath(root),
  stdio: "inherit"
})
if (status !== 0) process.exit(status ?? 1)

await bundleStdlib(fileURLToPath(root))
