import type { Error } from "@effect/platform"
import { expect, it } from "@effect/vitest"
import { Effect, FastCheck as fc, Option } from "effect"
import { bytes, describeError, inSandbox, platforms, type Sandbox, text } from "./platforms.ts"

const path = fc.constantFrom("a", "b", "c", "d", "d/a", "d/e", "d/e/a", "a/b", "b/a", "d/./b")
const step = fc.record({
  name: fc.constantFrom(
    ...["write", "handle", "read", "list", "mkdir", "remove", "rename", "link", "symlink"] as const,
    ...["copyFile", "copy", "truncate", "realPath", "chmod"] as const
  ),
  from: path,
  to: path,
  flag: fc.constantFrom(...["r", "r+", "w", "wx", "w+", "wx+", "a", "ax", "a+", "ax+"] as const),
  data: fc.string({ minLength: 1, maxLength: 6 }),
  size: fc.nat(9),
  option: fc.boolean()
})
type Step = typeof step extends fc.Arbitrary<infer A> ? A : never

const perform = ({ at, folder, fs }: Sandbox, step: Step): Effect.Effect<unknown, Error.PlatformError> => {
  const { data, flag, option, size } = step
  const [from, to] = [at(step.from), at(step.to)]
  switch (step.name) {
    case "write":
      return fs.writeFileString(from, data, { flag: option ? "w" : flag })
    case "handle":
      return Effect.scoped(Effect.gen(function*() {
        const file = yield* fs.open(from, { flag })
        yield* file.seek(size, "start")
        if (option) yield* file.truncate(size >> 1)
        yield* file.writeAll(bytes(data))
        yield* file.seek(1, "start")
        return Option.getOrNull(Option.map(yield* file.readAlloc(5), text))
      }))
    case "read":
      return fs.readFileString(from)
    case "list":
      return Effect.map(fs.readDirectory(from), (names) => names.sort())
    case "mkdir":
      return Effect.asVoid(fs.makeDirectory(from, { recursive: option }))
    case "remove":
      return fs.remove(from, { recursive: option, force: size > 4 })
    case "symlink":
      return fs.symlink(option ? from : step.from, to)
    case "copy":
      // Node's copying of links differs from version to version, so only link-free trees are compared.
      // It also checks both paths at once and reports whichever fails first, so the source is checked beforehand.
      return Effect.flatMap(
        Effect.zipRight(fs.access(from), snapshot({ at, folder, fs })),
        (entries) =>
          entries.some(([, kind]) => kind === "link") ? Effect.void : fs.copy(from, to, { overwrite: option })
      )
    case "copyFile":
      // Node deletes the target when the source is a folder. That loss is not imitated.
      return Effect.flatMap(fs.stat(from), ({ type }) => type === "File" ? fs.copyFile(from, to) : Effect.void)
    case "truncate":
      return fs.truncate(from, size)
    case "realPath":
      return Effect.map(fs.realPath(from), (real) => real.slice(folder.length))
    case "chmod":
      return fs.chmod(from, 0o700 | size)
    default:
      return fs[step.name](from, to)
  }
}

const snapshot = (sandbox: Sandbox, below = "."): Effect.Effect<Array<Array<unknown>>, Error.PlatformError> =>
  Effect.gen(function*() {
    const { at, folder, fs } = sandbox
    const entries: Array<Array<unknown>> = []
    for (const name of (yield* fs.readDirectory(at(below))).sort()) {
      const path = `${below}/${name}`
      const target = yield* Effect.option(fs.readLink(at(path)))
      if (Option.isSome(target)) entries.push([path, "link", target.value.replace(folder, "")])
      else {
        // The bits for group and others depend on the machine's umask.
        const { mode, nlink, type } = yield* fs.stat(at(path))
        if (type === "Directory") entries.push([path, type], ...yield* snapshot(sandbox, path))
        else entries.push([path, type, mode & 0o700, Option.getOrNull(nlink), yield* fs.readFileString(at(path))])
      }
    }
    return entries
  })

const trace = (steps: ReadonlyArray<Step>) => (sandbox: Sandbox) =>
  Effect.gen(function*() {
    yield* sandbox.fs.makeDirectory(sandbox.at("d/e"), { recursive: true })
    for (const name of ["a", "d/a"]) yield* sandbox.fs.writeFileString(sandbox.at(name), `content of ${name}`)
    const results = yield* Effect.forEach(
      steps,
      (step) =>
        Effect.match(perform(sandbox, step), {
          onFailure: describeError,
          onSuccess: (value) => ({ value: value ?? null })
        })
    )
    return { results, tree: yield* snapshot(sandbox) }
  })

it("gives the same results, errors and files on every platform for random operations", () =>
  fc.assert(
    fc.asyncProperty(fc.array(step, { maxLength: 30, size: "max" }), async (steps) => {
      const traces = await Effect.runPromise(Effect.forEach(platforms, ({ layer }) => inSandbox(layer, trace(steps))))
      for (const [index, { name }] of platforms.entries()) expect(traces[index], name).toEqual(traces.at(-1))
    }),
    { seed: 2, numRuns: Number(process.env.PROPERTY_RUNS ?? 150) }
  ))
