import { InvalidInput } from "effect-partialwrap"
import { makeObservations } from "effect-partialwrap/calibration"
import * as Effect from "effect/Effect"
import * as Random from "effect/Random"
import type { Language } from "../programs.ts"
import { DAY_MS, formatDay, readForcing, readGauge } from "./forcing.ts"
import { setUpGr4j, WARM_UP_DAYS } from "./model.ts"

/** The parameters behind the synthetic discharge. */
export const syntheticTruth = { x1: 300, x2: 1.5, x3: 75, x4: 1.5 }

/** Four parameters need more different flows than that. */
const FEWEST_FLOWS = 5

const syntheticWeather = Effect.forEach(
  Array.from({ length: 730 }, (_, day) => day),
  (day) =>
    Effect.map(Random.next, (draw) => {
      const winter = Math.cos(2 * Math.PI * day / 365)
      return {
        date: formatDay(Date.UTC(2001, 0, 1) + day * DAY_MS),
        rain: Math.max(0, -6 * Math.log((1 - draw) / (0.5 + 0.15 * winter))),
        evaporation: 2 - 1.5 * winter
      }
    })
)

const setUpSynthetic = (folder: string, language: Language) =>
  Effect.gen(function*() {
    const days = yield* syntheticWeather
    const model = yield* setUpGr4j(folder, language, days)
    const discharge = yield* model(syntheticTruth)
    const values = yield* Effect.forEach(discharge.values, (flow) => Random.nextRange(0.9 * flow, 1.1 * flow))
    const gauge = makeObservations({ ...discharge, values }, { from: days[WARM_UP_DAYS].date })
    return { days, gauge, model }
  }).pipe(Effect.withRandom(Random.make(1)))

const setUpMeasured = (folder: string, language: Language, file: string) =>
  Effect.gen(function*() {
    const message = `${file} has too little discharge to calibrate on, after the ${WARM_UP_DAYS} days of warm-up.`
    const days = yield* readForcing(file)
    if (days.length <= WARM_UP_DAYS) return yield* new InvalidInput({ message })
    const gauge = yield* readGauge(file, days[WARM_UP_DAYS].date)
    if (new Set(gauge.calibration.values).size < FEWEST_FLOWS) return yield* new InvalidInput({ message })
    return { days, gauge, model: yield* setUpGr4j(folder, language, days) }
  })

/** The weather and the gauge of a file, or synthetic ones without a file, and GR4J set up to run on that weather. */
export const setUpCatchment = (folder: string, language: Language, file: string | undefined) =>
  Effect.gen(function*() {
    return yield* file === undefined ? setUpSynthetic(folder, language) : setUpMeasured(folder, language, file)
  })
