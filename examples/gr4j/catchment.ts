import { FileSystem } from "@effect/platform/FileSystem"
import { InvalidInput, type UnreadableContent } from "effect-partialwrap"
import * as Effect from "effect/Effect"
import * as Random from "effect/Random"
import type { Language } from "../programs.ts"
import { type Day, DAY_MS, formatForcing, parseForcing } from "./forcing.ts"
import { setUpGr4j } from "./model.ts"

/** The parameters behind the synthetic discharge. */
export const syntheticTruth = [300, 1.5, 75, 1.5]

const syntheticWeather = Effect.forEach(
  Array.from({ length: 730 }, (_, day) => day),
  (day) =>
    Effect.map(Random.next, (draw) => {
      const winter = Math.cos(2 * Math.PI * day / 365)
      return {
        date: new Date(Date.UTC(2001, 0, 1) + day * DAY_MS).toISOString().slice(0, 10),
        rain: Math.max(0, -6 * Math.log((1 - draw) / (0.5 + 0.15 * winter))),
        evaporation: 2 - 1.5 * winter
      }
    })
)

const syntheticCatchment = (folder: string, language: Language) =>
  Effect.gen(function*() {
    const weather = yield* syntheticWeather
    const model = yield* setUpGr4j(folder, language, formatForcing(weather))
    const discharge = yield* model(syntheticTruth)
    const days: Array<Day> = yield* Effect.forEach(
      weather,
      (day, i) => Effect.map(Random.nextRange(0.9, 1.1), (noise) => ({ ...day, observed: discharge[i] * noise }))
    )
    return { days, model }
  }).pipe(Effect.withRandom(Random.make(1)))

const measuredCatchment = (folder: string, language: Language, file: string) =>
  Effect.gen(function*() {
    const bytes = yield* Effect.mapError(
      (yield* FileSystem).readFile(file),
      (error) => new InvalidInput({ message: `Could not read the forcing file: ${error.description ?? file}` })
    )
    const days = yield* Effect.try({ try: () => parseForcing(bytes, file), catch: (e) => e as UnreadableContent })
    return { days, model: yield* setUpGr4j(folder, language, formatForcing(days)) }
  })

/** The days of a forcing file, or synthetic ones without a file, and GR4J set up to run on them. */
export const setUpCatchment = (folder: string, language: Language, file: string | undefined) =>
  Effect.gen(function*() {
    return yield* file === undefined ? syntheticCatchment(folder, language) : measuredCatchment(folder, language, file)
  })
