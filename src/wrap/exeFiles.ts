// The files that decide the results of a wrapped program.
import { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { resolveIn, segmentsOf } from "../core/files/paths.ts"
import { type DecisiveFile, type Declaration, findFiles, isOverwriting } from "../core/model/decisiveFiles.ts"
import { ModelFolder } from "../core/model/ModelFolder.ts"
import { listCommandFiles } from "./commandFiles.ts"
import { staysInside } from "./isolate/layout.ts"
import type { Plan } from "./plan.ts"
import { spellNames } from "./windows/fileNames.ts"

const tidy = (path: string): string => segmentsOf(path).join("/")

/** The parameter files whose content before a run matters, and is the same after it. */
const listTemplates = ({ isolate, options, outputFiles, parameterFiles }: Plan): Array<DecisiveFile> => {
  if (isOverwriting(options.parameterWriter)) return []
  const isInPlace = isolate === undefined && !options.pid
  const isReplaced = (name: string): boolean =>
    isInPlace && Boolean(options.keepParameterFile || options.keepOutputFile && outputFiles.includes(name))
  return parameterFiles
    .filter((name) => !isReplaced(name))
    .map((name) => ({ name, path: resolveIn(options.cwd, name), role: "template" }))
}

const listIsolateEntries = ({ isolate, options, outputFiles, parameterFiles }: Plan): Array<DecisiveFile> => {
  if (isolate === undefined) return []
  const runFiles = [...parameterFiles, ...outputFiles].map(tidy)
  const describe = (name: string, role: "copied" | "exposed"): DecisiveFile => {
    const prefix = segmentsOf(name).map((segment) => `${segment}/`).join("")
    const inside = staysInside(name) ? runFiles.filter((file) => file.startsWith(prefix)) : []
    return { name, path: resolveIn(options.cwd, name), role, except: inside.map((file) => file.slice(prefix.length)) }
  }
  return [
    ...isolate.copy.map((name) => describe(name, "copied")),
    ...isolate.link.map((name) => describe(name, "exposed"))
  ]
}

/** The program and its scripts, the templates, the files of the writer and the reader, and the entries of `isolate`. */
export const declareExeFiles = (given: Plan): Declaration =>
  Effect.gen(function*() {
    const plan = spellNames(yield* FileSystem, given)
    const { cwd, outputReader, parameterWriter, readerArgs, writerArgs } = plan.options
    const writerAndReader = findFiles([parameterWriter, writerArgs, outputReader, readerArgs])
    const others = [
      ...yield* listCommandFiles(plan),
      ...yield* Effect.provideService(writerAndReader, ModelFolder, cwd),
      ...listIsolateEntries(plan)
    ]
    const runFiles = new Set([...plan.parameterFiles, ...plan.outputFiles].map((name) => tidy(resolveIn(cwd, name))))
    return [...listTemplates(plan), ...others.filter(({ path }) => !runFiles.has(tidy(path)))]
  })
