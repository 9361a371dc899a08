import { FileSystem } from "@effect/platform"
import { Effect } from "effect"
import * as P from "effect-partialwrap"
import { Memory } from "effect-partialwrap/memory"
import * as M from "effect-partialwrap/model-files"
import { expect } from "vitest"
import { withWarnings } from "../../support/warnings.ts"
import { changesOf, file, makeModel, onMemory, resume, runCount, write } from "./support.ts"

const INSTRUCTIONS = "pif @\nl1 !y!\n"
const files = {
  "m/model": "version 1",
  "m/run.py": "print(1)",
  "m/config.ini": "a = 1",
  "m/in.tpl": "ptf #\n#a         #\n",
  "m/in.txt": "{{a}}\n",
  "m/out.ins": INSTRUCTIONS,
  "m/data/forcing.csv": "1,2",
  "m/data/deep/soil.csv": "3,4",
  "/opt/bin/model": "installed"
}
const test = onMemory(files)
const pest = { parameterWriter: M.pestTemplateWriter("in.tpl", ["a"]), outputReader: M.instructionReader("out.ins") }
const hidden = {
  parameterWriter: (name: string, [a]: Array<number>) => M.writeWithPestTemplate(name, "m/in.tpl", { a }),
  outputReader: (name: string) => M.readWithInstructions(name, "m/out.ins")
}
const shell = (command: string) => ({ command, shell: true })

const cases: Array<[string, string, object]> = [
  ["the program", "m/model", {}],
  ["the program of an isolated run", "m/model", { isolate: true }],
  ["a program by its absolute path", "/opt/bin/model", { command: "/opt/bin/model" }],
  ["a program on env.PATH", "/opt/bin/model", { command: "model", env: { PATH: "/nowhere:/opt/bin" } }],
  ["a program behind a launcher", "m/model", { command: ["mpirun", "-n", "2", "./model"] }],
  ["a script among the arguments", "m/run.py", { command: ["python3", "run.py"] }],
  ["a script in a shell line", "m/run.py", shell("python3 'run.py'")],
  ["a file among the arguments", "m/config.ini", { command: ["./model", "--config=config.ini"] }],
  ["a template in place", "m/in.txt", { parameterFile: "in.txt", parameterWriter: M.templateWriter(["a"]) }],
  ["a kept template of an isolated run", "m/in.txt", {
    parameterFile: "in.txt",
    parameterWriter: M.templateWriter(["a"]),
    keepParameterFile: true,
    isolate: true
  }],
  ["a templateFile", "m/in.txt", { parameterWriter: M.templateWriter(["a"], { templateFile: "in.txt" }) }],
  ["a PEST template", "m/in.tpl", pest],
  ["instructions", "m/out.ins", pest],
  ["instructions in a composed reader", "m/out.ins", { outputReader: M.combineReaders({ all: pest.outputReader }) }],
  ["a template in a writer of one's own", "m/in.tpl", hidden],
  ["instructions in a reader of one's own", "m/out.ins", hidden],
  ["a copied file", "m/config.ini", { isolate: { copy: ["config.ini"] } }],
  ["a file in a copied folder", "m/data/deep/soil.csv", { isolate: { copy: ["data"] } }],
  ["a file in a linked folder", "m/data/forcing.csv", { isolate: { link: ["data"] } }],
  ["a file in the whole copied folder", "m/data/forcing.csv", { isolate: { copy: ["."] } }]
]

for (const [what, path, options] of cases) {
  test(`refuses after a change to ${what}, and not after a touch`, function*() {
    const fs = yield* FileSystem.FileSystem
    const model = makeModel(options)
    yield* resume(model, [1, 2])
    yield* fs.utimes(path, new Date(9e9), new Date(9e9))
    yield* resume(model, [1, 2])
    expect(yield* runCount).toBe(2)

    const before = yield* fs.readFileString(file)
    yield* write(path, `${yield* fs.readFileString(path)}\n`)
    const changes = yield* changesOf(model)
    expect(changes.map((change) => change.replace("/project/", ""))).toEqual([`${path} changed`])
    expect(yield* fs.readFileString(file)).toBe(before)
  })
}

const layered: Record<string, (model: ReturnType<typeof makeModel>) => Effect.Effect<unknown, unknown, unknown>> = {
  "a mask": (model) => Effect.succeed(P.withMask(model, { x0: [0], mask: [1] })),
  "mapModel": (model) => Effect.succeed(P.mapModel(model, (y) => y)),
  "another journal": (model) => P.withJournal(model, { file: "inner.jsonl", identity: "inner", onChange: "continue" }),
  "a plain function": (model) => Effect.succeed((x: Array<number>) => model(x))
}

for (const [what, wrap] of Object.entries(layered)) {
  test(`sees the files through ${what}, whatever the identity`, function*() {
    const model = (yield* wrap(makeModel())) as ReturnType<typeof makeModel>
    yield* resume(model, [1], { identity: "mine" })
    yield* write("m/model", "version 2")
    expect(yield* changesOf(model, { identity: "mine" })).toEqual([expect.stringMatching(/m\/model changed$/)])
  })
}

test("names each file and the remedies", function*() {
  const model = makeModel({ ...pest, isolate: { copy: ["data"] } })
  yield* resume(model, [1])
  yield* write("m/model", "version 2")
  yield* write("m/data/new.csv", "5")
  yield* (yield* FileSystem.FileSystem).remove("m/data/forcing.csv")
  const { message } = yield* Effect.flip(resume(model, [1]))
  expect(message).toContain("m/model has changed, m/data/forcing.csv is gone, m/data/new.csv is new")
  expect(message).toMatch(/onChange: "restart".*onChange: "continue"/)
})

test("goes on once told to, and is protected again", function*() {
  const model = makeModel()
  yield* resume(model, [1])
  yield* write("m/model", "version 2")
  expect((yield* withWarnings(resume(model, [1], { onChange: "continue" }))).warnings).toHaveLength(1)
  yield* resume(model, [1])
  expect(yield* runCount).toBe(1)
  yield* write("m/model", "version 1")
  expect(yield* changesOf(model)).toEqual(["m/model changed"])
})

test("starts afresh under a free name, and only after a change", function*() {
  const model = makeModel()
  yield* write("runs.old-1.jsonl", "someone else's")
  yield* resume(model, [1], { onChange: "restart" })
  yield* resume(model, [1], { onChange: "restart" })
  const old = (yield* Memory.files)[file]
  yield* write("m/model", "version 2")
  yield* withWarnings(resume(model, [1], { onChange: "restart" }))
  yield* resume(model, [1])
  expect(yield* runCount).toBe(2)
  expect(yield* Memory.files).toMatchObject({ "runs.old-1.jsonl": "someone else's", "runs.old-2.jsonl": old })
})

test("loses nothing when starting afresh fails", function*() {
  yield* resume(makeModel(), [1])
  yield* write("m/model", "version 2")
  const before = yield* Memory.files
  yield* Memory.injectFault({ operation: "rename" })
  expect((yield* Effect.flip(resume(makeModel(), [1], { onChange: "restart" })))._tag).toBe("FileError")
  expect(yield* Memory.files).toEqual(before)
})

test("resumes a journal without fingerprints, and protects it from then on", function*() {
  const old = '{"format":"effect-partialwrap-journal","version":1,"identity":"old"}\n{"x":[1],"result":7}\n'
  yield* write(file, old)
  expect(yield* resume(makeModel(), [1], { identity: "old" })).toEqual([7])
  expect((yield* Memory.files)[file].startsWith(old)).toBe(true)
  expect((yield* P.readJournal(file)).runs).toHaveLength(1)
  yield* write("m/model", "version 2")
  expect(yield* changesOf(makeModel(), { identity: "old" })).toEqual(["m/model changed"])
})

test("takes a mended program while no run has succeeded, and tries its failures again", function*() {
  yield* write("m/model", "broken")
  const options = { replayFailures: true }
  expect((yield* Effect.flip(resume(makeModel(), [1], options)))._tag).toBe("RunFailed")
  expect((yield* Effect.flip(resume(makeModel(), [1], options)))._tag).toBe("ReplayedFailure")
  yield* write("m/model", "mended")
  yield* resume(makeModel(), [])
  expect(yield* resume(makeModel(), [1], options)).toEqual([1])
})

test("watches what dependsOn names, and not what ignore does", function*() {
  const model = (x: Array<number>) => Effect.succeed(x[0])
  const options = { dependsOn: ["m/data"], ignore: ["m/data/deep"] }
  yield* resume(model, [1])
  yield* resume(model, [1], options)
  yield* write("m/data/deep/soil.csv", "5,6")
  yield* write("m/data/forcing.csv", "5,6")
  expect(yield* changesOf(model, options)).toEqual(["m/data/forcing.csv changed"])
  expect((yield* Effect.flip(resume(model, [], { dependsOn: ["typo"] }))).message).toMatch(/typo, which does not exist/)
  for (const wrong of [{ onChange: "go" }, { ignore: "m" }, { dependsOn: [1] }]) {
    expect((yield* Effect.flip(resume(model, [], wrong as object))).message).toContain(Object.keys(wrong)[0])
  }
})

test("takes other entries of isolate, unless they replace content", function*() {
  const linking = (...link: Array<string>) => makeModel({ isolate: { link } })
  yield* write("m/same.ini", files["m/config.ini"])
  yield* write("m/other.ini", "a = 2")
  for (const model of [makeModel(), linking("config.ini"), makeModel(), linking("same.ini")]) yield* resume(model, [1])
  expect(yield* runCount).toBe(1)
  expect(yield* changesOf(linking("other.ini"))).toEqual(["/project/m/same.ini removed", "m/other.ini added"])
})

test("follows a moved folder, also behind a plain function", function*() {
  const fs = yield* FileSystem.FileSystem
  for (const wrap of [0, 1]) {
    const [from, to] = [`/here${wrap}`, `/there${wrap}`]
    const study = (folder: string) => {
      const model = makeModel({ cwd: `${folder}/m`, command: `${folder}/m/model`, isolate: { copy: ["."] } })
      return [wrap ? (x: Array<number>) => model(x) : model, { file: `${folder}/j.jsonl`, identity: "a" }] as const
    }
    yield* fs.copy("m", `${from}/m`)
    yield* resume(study(from)[0], [1], study(from)[1])
    yield* fs.copy(from, to)
    yield* write(`${from}/m/model`, "changed in the old place")
    yield* resume(study(to)[0], [1], study(to)[1])
    expect(yield* runCount).toBe(wrap + 1)
    yield* write(`${to}/m/config.ini`, "a = 2")
    expect(yield* changesOf(...study(to))).toEqual([`${to}/m/config.ini changed`])
  }
})

test("passes over what a study leaves in the folder that it copies", function*() {
  const model = makeModel({ isolate: { copy: ["."], root: "tmp", keep: "always" } })
  const options = { file: "m/runs.jsonl" }
  const leftovers = ["study.log", "screen.txt", "out", "results/best.csv", ".git/index", "__pycache__/a.pyc", "run.py~"]
  for (const name of leftovers) yield* write(`m/${name}`, name === "screen.txt" ? "" : "first")
  yield* (yield* FileSystem.FileSystem).remove("m/results", { recursive: true })
  for (const round of [1, 2, 3]) {
    yield* write("m/study.mjs", `import "effect-partialwrap" // maxRuns: ${round}`)
    expect((yield* withWarnings(resume(model, [round], options))).warnings.filter((text) => /journal/.test(text)))
      .toEqual([])
    for (const name of leftovers) yield* write(`m/${name}`, `round ${round}`)
  }
})

test("takes a parameter file for no input where runs replace it", function*() {
  const own = (name: string, x: Array<number>) => P.standardParameterWriter(name, x)
  const writers = [
    { keepParameterFile: true, parameterWriter: own },
    {},
    { parameterWriter: own, parameterFile: "./in" }
  ]
  for (const [at, options] of writers.entries()) {
    if (at === 2) yield* (yield* FileSystem.FileSystem).remove("m/in")
    for (const round of [1, 2, 3]) {
      expect(yield* resume(makeModel(options), [round], { file: `${at}.jsonl` })).toEqual([round])
      yield* write("m/in", `left in round ${round}`)
    }
  }
})
