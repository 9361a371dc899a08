import { afterAll, beforeAll, expect, it } from "@effect/vitest"
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { pathToFileURL } from "node:url"
import { folderWith, run } from "../examples/support.ts"
import { projectRoot, requireProgram } from "./support.ts"

const example = /```js\n([^]*?)```/.exec(readFileSync(join(projectRoot, "README.md"), "utf8"))![1]
const manifest = JSON.parse(readFileSync(join(projectRoot, "package.json"), "utf8"))
const tool = (name: string) => join(projectRoot, "node_modules", ".bin", name)

const succeed = async (cwd: string, ...command: Array<string>) => {
  const { status, stderr, stdout } = await run(command, cwd, { NO_COLOR: "1" })
  expect(status, `${command.join(" ")}\n${stdout}${stderr}`).toBe(0)
  return stdout
}

// If the declarations decayed to `any`, the expected error would be missing.
const consumer = `
import { exeWrapper, standardOutputReader, standardParameterWriter } from "effect-partialwrap"
import { layer } from "effect-partialwrap/node"
import * as Effect from "effect/Effect"
const model = exeWrapper({
  command: ["model"],
  parameterFile: "in",
  parameterWriter: standardParameterWriter,
  outputFile: "out",
  outputReader: standardOutputReader
})
const result = Effect.runPromise(Effect.provide(model([1]), layer))
export const right: Promise<number> = result
// @ts-expect-error
export const wrong: Promise<string> = result
${
  Object.keys(manifest.exports).filter((entry) => !entry.endsWith(".json")).map((entry, i) =>
    `export * as entry${i} from "effect-partialwrap${entry.slice(1)}"`
  ).join("\n")
}
`

/** A repository of its own with the files as they are now, so that packing leaves the checkout alone. */
const copy = mkdtempSync(join(tmpdir(), "partialwrap-package-"))
afterAll(() => rmSync(copy, { recursive: true }))
beforeAll(async () => {
  requireProgram("git")
  const listing = await succeed(projectRoot, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard")
  const files = listing.split("\0")
  for (const file of files.filter((file) => file !== "" && existsSync(join(projectRoot, file)))) {
    cpSync(join(projectRoot, file), join(copy, file))
  }
  await succeed(copy, "git", "init")
  await succeed(copy, "git", "add", ".")
  await succeed(
    copy,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.invalid",
    "commit",
    "-m",
    "Snapshot"
  )
  symlinkSync(join(projectRoot, "node_modules"), join(copy, "node_modules"))
})

const installAndRunExample = async (source: string) => {
  const project = folderWith({ "package.json": "{}", "example.mjs": example, "consumer.mts": consumer })
  await succeed(project, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source)
  expect(await succeed(project, process.execPath, "example.mjs")).toBe("25\n")
  return project
}

it("installs from npm pack, and works with its types under Node and Deno", async () => {
  await succeed(copy, "npm", "pack")
  const project = await installAndRunExample(join(copy, `${manifest.name}-${manifest.version}.tgz`))
  const tsc = [tool("tsc"), "--noEmit", "--strict", "--skipLibCheck", "--target", "es2022", "consumer.mts"]
  await succeed(project, ...tsc, "--module", "nodenext")
  await succeed(project, ...tsc, "--module", "esnext", "--moduleResolution", "bundler")
  await succeed(project, tool("deno"), "check", "consumer.mts")
  expect(await succeed(project, tool("deno"), "run", "--allow-all", "example.mjs")).toBe("25\n")
})

it("installs from a git URL", async () => {
  await installAndRunExample(`git+${pathToFileURL(copy)}`)
})
