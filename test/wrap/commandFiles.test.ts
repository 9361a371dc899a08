import { FileSystem } from "@effect/platform"
import { expect, it } from "@effect/vitest"
import { ConfigProvider, Effect } from "effect"
import { layer } from "effect-partialwrap/memory"
import { findFiles } from "../../src/core/model/decisiveFiles.ts"
import { makeModel } from "../batch/journal/support.ts"

const programs = ["/usr/bin/sh", "/usr/bin/python3", "/usr/bin/sort", "/usr/bin/size", "/usr/bin/ngspice", "/opt/pw.x"]
  .concat("m/model", "m/pre", "m/sub/model", "m/run.log", "m/r", "m/gr4j/gr4j")
const others = ["m/run.py", "m/a b.txt", "m/model.c", "m/sub/data"]
const files = Object.fromEntries([...programs, ...others].map((path) => [path, "#"]))

it.effect.each<[string | Array<string>, Array<string>]>([
  [["python3", "run.py", "size"], ["input m/run.py"]],
  [["ngspice", "-b", "in"], ["input /usr/bin/ngspice"]],
  [["mpirun", "-n", "4", "pw.x"], ["input /opt/pw.x"]],
  [["./model", "./run.log", "sub"], ["input m/model", "exposed m/run.log"]],
  [["sh", "-ec", "./pre; exec ./model"], ["input m/pre", "input m/model"]],
  ["A=1 ngspice < 'a b.txt' | sort > run.log", ["input /usr/bin/ngspice", "exposed m/a b.txt"]],
  ["./pre && (cd sub && ./model data)", ["input m/pre", "input m/sub/model", "exposed m/sub/data"]],
  ["cd sub; ./model; cd ..; ./r", ["input m/sub/model", "input m/sub/../r"]],
  ["cd $HOME; ./model", []],
  ["cd gr4j && ./gr4j", ["input m/gr4j/gr4j"]],
  ["cc model.c -o model && ./model", ["exposed m/model.c", "exposed m/model"]]
])("finds the files of %j", ([command, expected]) =>
  Effect.gen(function*() {
    const fs = yield* FileSystem.FileSystem
    for (const path of programs) yield* fs.chmod(path, 0o755)
    const declared = yield* findFiles(makeModel({ command, shell: typeof command === "string" }))
    const present = yield* Effect.filter(declared, ({ path }) => fs.exists(path))
    expect([...new Set(present.map(({ path, role }) => `${role} ${path.replace("/./", "/")}`))]).toEqual(expected)
  }).pipe(
    Effect.provide(layer({ files })),
    Effect.withConfigProvider(ConfigProvider.fromJson({ PATH: "/opt:/usr/bin" }))
  ))
