// A toy catchment, as a program of the memory layer, and made-up data to calibrate it against.
import { exeWrapper, standardParameterWriter, standardTimeSeriesReader } from "effect-partialwrap"
import type { Program } from "effect-partialwrap/memory"
import * as Effect from "effect/Effect"
import * as Random from "effect/Random"

export const parameters = [
  { name: "soil capacity (mm)", lower: 20, upper: 400, truth: 120 },
  { name: "share of quick flow", lower: 0, upper: 1, truth: 0.6 },
  { name: "quick outflow (1/day)", lower: 0.1, upper: 1.15, truth: 0.45 },
  { name: "slow outflow (1/day)", lower: 0.005, upper: 0.1, truth: 0.03 }
]

const DAYS = 180
const EVAPORATION = 2.5

const discharge = ([capacity, share, quickRate, slowRate]: ReadonlyArray<number>, rain: ReadonlyArray<number>) => {
  let [soil, quick, slow] = [capacity / 2, 0, 20]
  return rain.map((today) => {
    const runoff = Math.max(today * (soil / capacity) ** 2, soil + today - capacity)
    soil = (soil + today - runoff) * (1 - EVAPORATION / capacity)
    quick += share * runoff
    slow += (1 - share) * runoff
    const flow = quickRate * quick + slowRate * slow
    quick *= 1 - quickRate
    slow *= 1 - slowRate
    return flow
  })
}

const uniform = (seed: number) => Effect.runSync(Effect.replicateEffect(Random.make(seed).next, DAYS))

const rain = uniform(1).map((draw) => Math.max(0, -10 * Math.log((1 - draw) / 0.4)))
const noise = uniform(2)

/** The model at the true parameters, each day off by up to 10 %. */
export const observed = discharge(parameters.map(({ truth }) => truth), rain)
  .map((flow, day) => flow * (0.9 + 0.2 * noise[day]))

export const inputFiles = { "rain.txt": rain.join("\n") }

/** Like a real program, it knows only its files, and fails for some parameters. */
export const catchment = (millis: number): Program => ({ read, write }) => {
  const numbers = (file: string) => read(file).trim().split("\n").map(Number)
  const run = Effect.sync(() => {
    const x = numbers("params.txt")
    if (x[2] > 1) return { exitCode: 2, stderr: "the quick store would give more water than it holds\n" }
    write("discharge.txt", discharge(x, numbers("rain.txt")).join("\n"))
    return { exitCode: 0 }
  })
  return millis > 0 ? Effect.delay(run, millis) : run
}

export const simulate = exeWrapper({
  command: ["./catchment"],
  parameterFile: "params.txt",
  parameterWriter: standardParameterWriter,
  outputFile: "discharge.txt",
  outputReader: standardTimeSeriesReader
})
