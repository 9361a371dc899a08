import { FileSystem } from "@effect/platform/FileSystem"
import { exeWrapper, standardTimeSeriesReader, subParamsNames } from "effect-partialwrap"
import * as Effect from "effect/Effect"
import { join } from "node:path"
import { buildProgram, type Language, modelFile } from "../programs.ts"

export const parameters = { names: ["x1", "x2", "x3", "x4"], lower: [10, -8, 10, 0.5], upper: [2000, 6, 500, 4] }

/** The stores start at a guess, so the first year is not scored. */
export const warmUp = 365

/** Sets GR4J up in `folder`, and gives the function from its four parameters to the daily discharge in mm. */
export const setUpGr4j = (folder: string, language: Language, forcingCsv: string) =>
  Effect.gen(function*() {
    const fs = yield* FileSystem
    yield* fs.copyFile(modelFile("gr4j.nml"), join(folder, "gr4j.nml"))
    yield* fs.writeFileString(join(folder, "forcing.csv"), forcingCsv)
    return exeWrapper({
      command: buildProgram("gr4j", language, folder),
      cwd: folder,
      parameterFile: "gr4j.nml",
      parameterWriter: subParamsNames,
      writerArgs: [parameters.names],
      outputFile: "discharge.txt",
      outputReader: standardTimeSeriesReader,
      isolate: { link: ["forcing.csv"] }
    })
  })
