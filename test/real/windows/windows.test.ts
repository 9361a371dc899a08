import { afterAll, beforeAll, describe, expect, it, vi } from "@effect/vitest"
import { appendFileSync, chmodSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs"
import type { Job } from "./driver.script.ts"
import { MODEL, type Project, Wine } from "./wine.ts"

let wine: Wine
// Each of these waits half a minute for a lock, during which the other tests go on.
let takeover: ReturnType<typeof takeOver>
let restart: ReturnType<typeof killAndRestart>
beforeAll(() => {
  wine = new Wine()
  wine.boot()
  takeover = takeOver()
  restart = killAndRestart()
  // Their tests report a failure.
  void Promise.allSettled([takeover, restart])
})
afterAll(() => wine?.close())

const batch = (...lines: Array<string>) => ["@echo off", ...lines, ""].join("\r\n")
const failure = (error: string, message: string | RegExp = "") => ({
  error,
  message: typeof message === "string" ? expect.stringContaining(message) : expect.stringMatching(message)
})
const eventually = (check: () => unknown) => vi.waitFor(check, { timeout: 60_000, interval: 20 })
const FOR_EVER = { MODEL_MILLIS: "600000" }

/** Runs each job of a table, and expects its outcome and that the project ends as it began. */
const expectOutcomes = async (files: Parameters<Wine["makeProject"]>[0], table: Array<[Job, ...Array<unknown>]>) => {
  const project = wine.makeProject(files)
  const before = project.snapshot()
  const outcomes = await project.run(table.map(([job]) => job))
  expect(table.map(([job], at) => [job, ...outcomes[at]])).toEqual(table)
  expect(project.snapshot()).toEqual(before)
  return project
}

/** The lock names the program once that is in its job. */
const untilRunning = (project: Project) =>
  eventually(() => {
    expect(project.models()).toHaveLength(1)
    expect(readFileSync(project.path(".in.txt.partialwrap-lock"), "utf8")).toContain('"process"')
  })

const takeOver = async () => {
  const project = wine.makeProject({ "model.exe": MODEL, "run.bat": batch("model"), "in.txt": "template" })
  const first = project.start([{ options: { command: "run.bat", env: { MODEL_AWAIT: "..\\go" } } }])
  await untilRunning(project)
  await eventually(() => expect(readFileSync(project.path("out.txt"), "utf8")).toContain("9"))
  first.child.kill("SIGSTOP")
  const second = await project.run([{ xs: [4] }])
  const modelsMeanwhile = project.models()
  writeFileSync(project.path("../go"), "")
  first.child.kill("SIGCONT")
  return { project, second, modelsMeanwhile, first: await first.finish() }
}

const killAndRestart = async () => {
  const project = wine.makeProject({ "model.exe": MODEL, "run.bat": batch("model"), "in.txt": "template" })
  const options = { command: "run.bat", env: { MODEL_AWAIT: "..\\go" } }
  const job = { options, xs: [2, 3], journal: "..\\runs.jsonl" }
  const first = project.start([job])
  await untilRunning(project)
  first.child.kill("SIGKILL")
  await eventually(() => expect(project.models()).toEqual([]))
  writeFileSync(project.path("../go"), "")
  return { project, second: await project.run([job]) }
}

describe("commands", () => {
  const files = {
    "model.exe": MODEL,
    "bin/other.exe": MODEL,
    "text.exe": "no program",
    "run.bat": batch("model.exe %*"),
    "bin/my run.CMD": batch("model %*")
  }

  it("finds a program in cwd, in place and isolated, with and without a shell", () =>
    expectOutcomes(
      files,
      ["model.exe", "model", "run.bat", "BIN\\other", "bin/my run.cmd"].flatMap((name) =>
        [false, true].flatMap((isolate) => [
          [{ options: { command: name, isolate } }, 9],
          [
            { options: { command: name.includes(" ") ? `"${name.replace("/", "\\")}"` : name, isolate, shell: true } },
            9
          ]
        ])
      )
    ))

  it("reads a line by the rules of cmd.exe", () =>
    expectOutcomes({ ...files, "tool.py": "" }, [
      [{ options: { command: "echo a>log&bin\\other.exe a\\b 'c'", shell: true, isolate: true } }, ["a\\b", "'c'"]],
      [{ options: { command: "call run", shell: true, isolate: true } }, 9],
      [{ options: { command: "start /b /wait bin\\other", shell: true, isolate: true } }, 9],
      [{ options: { command: ["cmd", "/c", "run.bat", "a b"], isolate: true } }, ["a b"]],
      [{ options: { command: "model tool.py", shell: true, isolate: true } }, [
        expect.stringMatching(/^C:.*co\\tool.py$/)
      ]],
      [{ options: { command: "model tool.py", shell: true, isolate: { copy: ["TOOL.PY"] } } }, ["tool.py"]],
      [{ options: { command: "other", env: { path: "bin" } } }, 9]
    ]))

  it("gives a batch file its arguments as text", () => {
    const args = [
      "a b",
      "a&echo x>x",
      "|<>",
      "a^b",
      "(",
      'say "hi" & go',
      '"',
      "",
      "a,b;c=d",
      "!OS!",
      "C:\\a b\\",
      "é模"
    ]
    const jobs = (["/node", "toSyncFunction", "NodeContext"] as const).map((on) => ({
      on,
      options: { command: ["run.bat", ...args], isolate: on === "/node" }
    }))
    return expectOutcomes(files, jobs.map((job) => [job, args]))
  })

  it("refuses what cmd.exe would change, and tells a missing program from a failed run", () =>
    expectOutcomes(files, [
      [{ options: { command: ["run.bat", "a\nb"] } }, failure("StartFailed", 'the line break in "a\\nb"')],
      // Wine's cmd.exe expands a line several times.
      [{ options: { command: ["run.bat", "%OS%"] } }, failure("StartFailed", 'the "%" in "%OS%"')],
      [{ options: { command: ["run.bat", "a".repeat(8200)] } }, failure("StartFailed", "8100 characters")],
      [{ options: { command: ["model", "%OS%", "a\tb"] } }, ["%OS%", "a\tb"]],
      [{ options: { command: "none.bat" } }, failure("StartFailed", "no such file")],
      [{ options: { command: ".\\run" } }, failure("StartFailed", /start \.\\run: no such file.*its extension/)],
      [{ options: { command: "text.exe" } }, failure("StartFailed", "this kind of file")],
      [{ options: { command: "none", shell: true } }, failure("StartFailed", "code 9009")],
      [{ options: { command: "run.bat", env: { MODEL_EXIT: "7" } } }, failure("RunFailed", "code 7")]
    ]))
})

describe("processes", () => {
  const files = { "model.exe": MODEL, "run.bat": batch("model.exe") }
  const drivers = ["/node", "toSyncFunction"] as const

  it("ends the whole tree at a timeout, and what a run leaves behind, without taskkill", async () => {
    const leave = batch("model", "set MODEL_MILLIS=600000", "start /b model")
    const late = { command: "run.bat", env: FOR_EVER, timeout: 1000 }
    const project = await expectOutcomes({ ...files, "leave.bat": leave }, [
      [{ inWorker: true, options: late }, failure("RunTimedOut")],
      ...drivers.flatMap((on) => [
        [{ on, options: late }, failure("RunTimedOut")],
        [{ on, options: { command: "leave.bat", isolate: true } }, 9],
        [{ on, options: { env: { MODEL_EXIT: "1" } } }, failure("RunFailed")]
      ]),
      // The model has started by the time that its parent is put in a job.
      [{ options: late, stallMillis: 1500 }, failure("RunTimedOut", "working on 3")]
    ])
    expect(project.models()).toEqual([])
    expect(project.taskkills()).toEqual([])
  })

  it.each(drivers)("ends the model behind a batch file when a driver on %s is killed", async (on) => {
    const project = wine.makeProject(files)
    const driver = project.start([{ on, options: { command: "run.bat", env: FOR_EVER } }])
    await untilRunning(project)
    driver.child.kill("SIGKILL")
    await eventually(() => expect(project.models()).toEqual([]))
  })

  it.each(drivers)("ends the model and restores the files on Ctrl-C, on %s", async (on) => {
    const project = wine.makeProject({ ...files, "in.txt": "template" })
    const before = project.snapshot()
    const driver = project.start([{ on, options: { command: "run.bat", env: FOR_EVER } }])
    await untilRunning(project)
    driver.child.kill("SIGINT")
    expect(await driver.finish()).toBe("")
    expect([project.models(), project.snapshot()]).toEqual([[], before])
  })

  it("without koffi, warns, and calls taskkill only for a process that runs", async () => {
    const project = wine.makeProject(files)
    const jobs = drivers.flatMap((on) => [
      { on },
      { on, options: { env: { MODEL_EXIT: "1" } } },
      { on, options: { env: FOR_EVER, timeout: 300 } }
    ])
    expect((await project.run([...jobs, { on: "NodeContext" }], "without")).flat()).toEqual([
      ...[9, { warning: expect.stringContaining("koffi") }, failure("RunFailed"), failure("RunTimedOut")],
      ...[9, failure("RunFailed"), failure("RunTimedOut")],
      9
    ])
    expect(project.taskkills()).toEqual(["/T /F running", "/T /F running"])
    expect(project.models()).toEqual([])
  })
})

describe("paths", () => {
  const env = { MODEL_IN: "model\\in.txt", MODEL_OUT: "model\\out\\result.txt" }
  const nested = { env, parameterFile: "model\\in.txt", outputFile: "model/out\\result.txt", stdoutFile: "model\\log" }
  const files = { "model.exe": MODEL, "model/In.txt": "template", "model/out/result.txt": "old", "data/d.txt": "100" }

  it("splits at backslashes, and keeps the letter case of the user's files", () =>
    expectOutcomes(files, [
      [{ options: nested }, 9],
      [{ options: nested, on: "toSyncFunction" }, 9],
      [{ options: { ...nested, isolate: true } }, 9],
      [{ options: { ...nested, parameterFile: "MODEL\\IN.TXT", isolate: { link: ["Model\\"] } } }, 9],
      [{ options: { ...nested, cwd: "data\\..", isolate: { copy: ["."], root: "..\\temp" } } }, 9],
      [{
        options: {
          command: "..\\model",
          cwd: "data",
          parameterFile: "..\\model\\in.txt",
          env: { MODEL_IN: "..\\model\\in.txt" }
        }
      }, 9],
      [{
        options: {
          cwd: "model",
          command: "..\\model",
          env: { MODEL_DATA: "d.txt" },
          isolate: { copy: ["..\\data\\d.txt"] }
        }
      }, 109],
      [{
        options: {
          parameterFile: "C:\\in.txt",
          outputFile: "\\out.txt",
          env: { MODEL_IN: "\\in.txt", MODEL_OUT: "C:/out.txt" }
        }
      }, 9],
      [{ options: { parameterFile: "\\\\?\\C:\\in.txt", env: { MODEL_IN: "\\in.txt" } } }, 9],
      [{ options: { parameterFile: "model\\" } }, failure("InvalidInput", "must name a file")],
      [{ options: { parameterFile: "C:in.txt" } }, failure("InvalidInput", "names a drive")],
      [{ options: { outputFile: "model\\..\\..\\x", isolate: true } }, failure("InvalidInput", "outside the folder")],
      [{ options: { isolate: { link: ["C:\\"] } } }, failure("InvalidInput", "must end in the name")]
    ]))

  it("takes names that differ in letter case for one file", () => {
    const spelled = (name: string, x: number) => ({
      xs: [x, x + 1],
      options: {
        parameterFile: `${name}.txt`,
        outputFile: `${name}.TXT`,
        env: { MODEL_IN: "io.txt", MODEL_OUT: "io.txt" }
      }
    })
    return expectOutcomes({ "model.exe": MODEL }, [[{ together: [spelled("io", 1), spelled("IO", 3)] }, 1, 4, 9, 16]])
  })

  it("leaves /memory with the rules of POSIX", () => {
    const options = { command: "./model 'a\\b' c\\\\d", shell: true, parameterFile: "a\\b", outputFile: "c\\d" }
    return expectOutcomes({}, [false, true].map((isolate) => [{ on: "/memory", options: { ...options, isolate } }, 9]))
  })

  it("links without the right to, and leaves the originals as they are, also while other runs have them open", async () => {
    const project = wine.makeProject({ ...files, "data/fixed.txt": "1000" })
    chmodSync(project.path("data/fixed.txt"), 0o444)
    const before = project.snapshot()
    const linked = (data: string, link: string) => ({
      env: { MODEL_DATA: data, MODEL_MILLIS: "200" },
      isolate: { link: [link] }
    })
    expect(
      await project.run([
        { options: linked("data\\d.txt", "data"), xs: [1, 2, 3, 4, 5], concurrency: 3 },
        { options: linked("data\\fixed.txt", "data\\fixed.txt") },
        { options: linked("data\\fixed.txt", ".") }
      ])
    ).toEqual([[101, 104, 109, 116, 125], [1009], [1009]])
    expect(project.snapshot()).toEqual(before)

    await project.run([{ options: { isolate: { link: ["data"], root: "kept", keep: "always" } } }])
    expect(["d.txt", "fixed.txt"].map((name) => statSync(project.path(`data/${name}`)).nlink)).toEqual([2, 1])
  })
})

describe("a file that a scanner holds open", () => {
  const HOLD_MILLIS = 700

  it.each(["/node", "toSyncFunction"] as const)("is waited for after a run on %s", async (on) => {
    const held = [".in.txt.partialwrap-backup", "out.txt", ".in.txt.partialwrap-lock"]
    // The run goes on until all three are held, and they are let go in the order in which they are needed.
    const wait = batch(...held.flatMap((_, at) => [`set MODEL_AWAIT=..\\sign${at}`, "model"]))
    const project = wine.makeProject({ "model.exe": MODEL, "in.txt": "template", "wait.bat": wait })
    const before = project.snapshot()
    held.forEach((name, at) => project.scan(name, HOLD_MILLIS * (at + 1), `sign${at}`, "..\\sign1"))
    expect(await project.run([{ on, options: { command: "wait.bat" }, xs: [2, 3] }])).toEqual([[4, 9]])
    expect(project.snapshot()).toEqual(before)
  })

  it("is waited for when it is set aside or replaced", async () => {
    const project = wine.makeProject({ "model.exe": MODEL, "in.txt": "template", "made.txt": "", "t.in": "{{x}}" })
    project.scan("in.txt", HOLD_MILLIS, "sign0", ".in.txt.partialwrap-lock")
    project.scan("made.txt", HOLD_MILLIS, "sign1", ".made.txt.partialwrap-new-*")
    await eventually(() => expect(readdirSync(project.path(".."))).toEqual(expect.arrayContaining(["sign0", "sign1"])))
    expect(await project.run([{}, { fill: ["made.txt", "t.in"] }])).toEqual([[9], []])
    expect(["in.txt", "made.txt"].map((name) => readFileSync(project.path(name), "utf8"))).toEqual(["template", "3"])
  })

  it("is waited for when its run folder is removed", async () => {
    const project = wine.makeProject({ "model.exe": MODEL })
    const driver = project.start([{ options: { isolate: true, env: { MODEL_AWAIT: `${project.home}\\sign` } } }])
    await eventually(() => expect(project.models()).toHaveLength(1))
    const [folder] = readdirSync(project.path("../temp")).filter((name) =>
      existsSync(project.path(`../temp/${name}/in.txt`))
    )
    project.scan(`..\\temp\\${folder}\\out.txt`, HOLD_MILLIS, "sign", "..\\sign")
    expect(await driver.finish()).toBe("[9]\n")
    expect(readdirSync(project.path("../temp"))).toEqual([])
  })
})

describe("a PEST study", () => {
  const files = {
    "bin/model.exe": MODEL,
    "run.bat": batch("bin\\model"),
    "pest/in.tpl": "ptf ~\r\n~x       ~\r\n",
    "pest/out.ins": "pif ~\r\n~result~ !y!\r\n"
  }
  const study = (xs: Array<number>, options = {}): Job => ({
    xs,
    concurrency: 3,
    journal: "results\\first\\runs.jsonl",
    pest: { template: "pest\\in.tpl", instructions: "pest\\out.ins" },
    options: {
      command: "run.bat",
      parameterFile: "model\\in.txt",
      outputFile: "model\\out.txt",
      stdoutFile: "logs\\screen.txt",
      env: { MODEL_IN: "model\\in.txt", MODEL_OUT: "model\\out.txt" },
      timeout: "1 minute",
      isolate: { link: ["bin"], root: "runs", keep: "always" },
      ...options
    }
  })
  const squares = (xs: Array<number>) => xs.map((x) => ({ y: x * x }))

  it("runs in a batch, and resumes from its journal", async () => {
    const project = wine.makeProject(files)
    expect(await project.run([study([1, 2, 3])])).toEqual([squares([1, 2, 3])])
    expect(await project.run([study([1, 2, 3, 4]), { ...study([5]), on: "toSyncFunction" }]))
      .toEqual([squares([1, 2, 3, 4]), squares([5])])
    const readScreen = (run: string) => readFileSync(project.path(`runs/${run}/logs/screen.txt`), "utf8").trim()
    expect(readdirSync(project.path("runs")).map(readScreen).sort()).toEqual(
      [1, 2, 3, 4, 5].map((x) => `working on ${x}`)
    )
  })

  it("does not resume once a program or a template has changed", async () => {
    const project = wine.makeProject(files)
    const commands = [
      { command: "bin\\model" },
      { command: "echo a& BIN\\model.exe", shell: true },
      { command: "run.bat" }
    ]
    const jobs = commands.map((command, at) => ({ ...study([2], { ...command, isolate: true }), journal: `j\\${at}` }))
    jobs[2].options.isolate = { copy: ["bin\\model.exe"] }
    expect(await project.run(jobs)).toEqual(jobs.map(() => squares([2])))
    for (const name of ["bin/model.exe", "pest/in.tpl"]) appendFileSync(project.path(name), "\r\n")
    const refusal = [failure("JournalMismatch", /model[^]*in\.tpl|in\.tpl[^]*model/)]
    expect(await project.run(jobs)).toEqual(jobs.map(() => refusal))
  })
})

describe("the next driver", () => {
  it("recovers the files of one that was killed, and goes on with its journal", async () => {
    const { project, second } = await restart
    expect(second).toEqual([[4, 9]])
    expect(readFileSync(project.path("in.txt"), "utf8")).toBe("template")
    expect(readdirSync(project.folder).filter((name) => name.includes("partialwrap"))).toEqual([])
  })

  it("ends the model of one that is held up, which runs it again afterwards", async () => {
    const { first, modelsMeanwhile, project, second } = await takeover
    expect([modelsMeanwhile, second]).toEqual([[], [[16]]])
    expect(JSON.parse(first)).toEqual([9, { warning: expect.stringContaining("repeated") }])
    expect(readdirSync(project.folder).filter((name) => name.includes("partialwrap"))).toEqual([])
    expect(readFileSync(project.path("in.txt"), "utf8")).toBe("template")
  })
})
