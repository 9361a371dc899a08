import { FileSystem } from "@effect/platform/FileSystem"
import { exeWrapper } from "effect-partialwrap"
import { seriesReader } from "effect-partialwrap/calibration"
import { namelistWriter } from "effect-partialwrap/model-files"
import * as Effect from "effect/Effect"
import { join } from "node:path"
import { buildProgram, type Language, modelFile } from "../programs.ts"
import { type Day, formatForcing } from "./forcing.ts"

export const parameters = {
  x1: { lower: 10, upper: 2000, log: true, unit: "mm" },
  x2: { lower: -8, upper: 6, unit: "mm/day" },
  x3: { lower: 10, upper: 500, log: true, unit: "mm" },
  x4: { lower: 0.5, upper: 4, unit: "days" }
}

/** The stores start at a guess, so the first year is not scored. */
export const WARM_UP_DAYS = 365

/** Sets GR4J up in `folder`, and gives the function from its four parameters to the daily discharge in mm. */
export const setUpGr4j = (folder: string, language: Language, days: ReadonlyArray<Day>) =>
  Effect.gen(function*() {
    const fs = yield* FileSystem
    yield* fs.copyFile(modelFile("gr4j.nml"), join(folder, "gr4j.nml"))
    yield* fs.writeFileString(join(folder, "forcing.csv"), formatForcing(days))
    return exeWrapper({
      command: buildProgram("gr4j", language, folder),
      cwd: folder,
      parameterFile: "gr4j.nml",
      parameterWriter: namelistWriter(parameters),
      outputFile: "discharge.txt",
      // The program writes one number a day, without dates.
      outputReader: seriesReader({ value: 0, start: days[0].date, step: "1 day" }),
      isolate: { link: ["forcing.csv"] }
    })
  })
