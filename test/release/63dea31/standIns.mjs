// What the examples take for granted: `files`, `programs` (shell scripts) and netCDF `datasets`. An `outcome` gets what
// the example defined and printed, runs what it only defined, and gives what is compared with the release. Without
// one, that is what the example printed, and the values of its bare expressions.
import { exeWrapper, readJournal, runBatch, standardOutputReader, standardParameterWriter } from "effect-partialwrap"
import * as ds from "effect-partialwrap/dataset"
import { formatNpz, loadz } from "effect-partialwrap/npz"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import * as TestClock from "effect/TestClock"
import * as TestContext from "effect/TestContext"
import { unzipSync, zipSync } from "fflate"
import { ok } from "node:assert"
import { readFileSync } from "node:fs"
import { run } from "./run.mjs"

const readText = (file) => readFileSync(file, "utf8")
const isSvg = (text) => /<svg.*<\/svg>/s.test(text)

const readDataset = async (file) => {
  const { attributes, variables } = await run(ds.read(file))
  const abridge = ({ data, ...rest }) => ({ ...rest, data: data.toList() })
  const small = ([name, variable]) => [name, variable.data.size > 100 ? variable.shape : abridge(variable)]
  return { attributes, variables: Object.fromEntries(Object.entries(variables).map(small)) }
}

/** For an example whose last digits follow from a method's course, which courses.mjs pins. */
const expectNear = (values, answers, share) => {
  ok(answers.every((answer, at) => Math.abs(values[at] / answer - 1) < share), `${values} is not near ${answers}`)
  return answers
}

/** Prints a formula of the vector `x` in params.txt, which awk counts from 1. */
const calculate = (formula) => `awk '{ x[NR] = $1 } END { printf "%.12g\\n", ${formula} }' params.txt`
const sumOfSquares = { model: `${calculate("x[1] ^ 2 + x[2] ^ 2")} > out.txt` }

const wrap = (command, options) =>
  exeWrapper({
    command: [command],
    parameterFile: "params.txt",
    parameterWriter: standardParameterWriter,
    outputFile: "out.txt",
    outputReader: standardOutputReader,
    ...options
  })

const count = (length, start = 0, step = 1) => Array.from({ length }, (_, at) => start + at * step)
const along = (dim, data, attributes) => ({ dims: [dim], data, attributes })
const days = (data, since) => along("time", data, { units: `days since ${since}`, standard_name: "time" })

/** A variable whose values count up from `start`. `sizes` has the length of each dimension. */
const ramp = (sizes, start, attributes) => {
  const shape = Object.values(sizes)
  return { dims: Object.keys(sizes), shape, data: count(shape.reduce((a, b) => a * b), start, 0.25), attributes }
}

const climate = {
  time: days(count(14, 15, 60), "1990-07-01"),
  lat: along("lat", [20, 50], { units: "degrees_north", standard_name: "latitude" }),
  lon: along("lon", count(18, -180, 20), { units: "degrees_east", standard_name: "longitude", bounds: "lon_bnds" }),
  lon_bnds: { dims: ["lon", "side"], data: count(18, -180, 20).map((lon) => [lon - 10, lon + 10]) },
  tas: ramp({ time: 14, lat: 2, lon: 18 }, 250, { units: "K", standard_name: "air_temperature" })
}

const gauges = (since) => ({ time: days([0, 1], since), flow: ramp({ time: 2, site: 4 }, 1) })

const namelist = `&run steps = 10 /
&soil porosity = 0.4, depth = 1.0, 2.0, 3.0 /
&layer roots%share = 0.5, 0.5 /
&layer roots%share = 0.5, 0.5 /
`

/** Moves the test clock on until the run has ended, since its timers start at no set time. */
const runInTestTime = (effect) =>
  Effect.gen(function*() {
    const fiber = yield* Effect.fork(Effect.either(effect))
    while ((yield* Fiber.poll(fiber))._tag === "None") yield* TestClock.adjust("10 minutes")
    return yield* Fiber.join(fiber)
  }).pipe(Effect.provide(TestContext.TestContext))

export const standIns = {
  "batches-1": { programs: sumOfSquares, outcome: () => readText("runs.csv") },
  "batches-2": {
    outcome: (_, printed) => {
      const [{ done, failed, finished, total }] = printed.at(-1)
      return { done, failed, finished, total }
    }
  },
  "calibration-1": {
    programs: { model: `${calculate("log(x[1] / 1e-5) ^ 2 + 100 * (x[2] - 0.3) ^ 2")} > out.txt` },
    outcome: async ({ best, svg }) => ({
      best: expectNear([best.parameters.conductivity, best.parameters.porosity], [1e-5, 0.3], 1e-3),
      isRecorded: (await run(readJournal("calibration.jsonl"))).runs.some(({ result }) => result.right === best.value),
      isSvg: isSvg(svg)
    })
  },
  "cf-1": {
    programs: { "river-model": "test -s params.txt; cp river.nc out.nc" },
    datasets: {
      "river.nc": {
        time: days(count(400), "1991-12-20"),
        gauge: along("gauge", ["Pont-Neuf", "Belle-Isle"]),
        discharge: ramp({ time: 400, gauge: 2 }, 0, { units: "mm/hour" })
      }
    },
    outcome: async ({ model }) => {
      const series = await run(model([1, 2]))
      return [series.length, series[0], series.at(-1)]
    }
  },
  "cf-2": {
    datasets: { "tas.nc": climate },
    outcome: async ({ europe }, printed) => [await run(europe), printed, await readDataset("europe.nc")]
  },
  "clusters-1": {
    programs: {
      ...sumOfSquares,
      // Runs the job at once. Its script is the last argument.
      sbatch: `for script; do echo "$script" >> flags.txt; done; sh "$script" > /dev/null; echo $$`,
      squeue: "",
      sacct: "",
      scancel: ""
    },
    outcome: (_, printed) => [printed, readText("flags.txt").match(/^--(time|mem)=.*/gm).sort()]
  },
  "dataset-files-1": {
    datasets: { "out.nc": gauges("2000-01-01"), "runs/a.nc": gauges("2000-01-01"), "runs/b.nc": gauges("2000-02-01") },
    outcome: async ({ program }) => [await run(program), readText("gauge.csv"), await readDataset("all.nc")]
  },
  "errors-1": {
    programs: { model: `grep -q '^3' params.txt\n${sumOfSquares.model}` },
    outcome: async ({ model }, printed) => [await run(model([3, 4])), await run(model([1, 2])), printed.length]
  },
  "journal-2": {
    outcome: async ({ journaled }) => {
      const call = () => run(Effect.flatMap(journaled, (model) => model([86_400_000, 2.5])))
      return [await call(), await call(), (await run(readJournal("peaks.jsonl"))).runs.map(({ result }) => result)]
    }
  },
  "journal-3": {
    files: {
      "runs.jsonl": `{"format":"effect-partialwrap-journal","version":1,"identity":"sphere 1"}
{"x":[1,2],"result":5,"started":1767225600000,"millis":12,"check":"7f2a9938"}
{"x":[3,4],"failure":{"tag":"RunFailed","message":"diverged","details":{}}}
`
    }
  },
  "least-squares-1": {
    outcome: ({ fit }) => expectNear([fit.parameters.amount, fit.parameters.rate], [5.0794, 0.51135], 1e-3)
  },
  "namelists-1": {
    files: { "model.nml": namelist },
    programs: { model: "cp model.nml seen.nml; echo '&scores rmse = 1.5d-1 /' > result.nml" },
    outcome: async ({ model }) => [await run(model([0.25, 7])), readText("seen.nml")]
  },
  "namelists-2": {
    files: { "model.nml": namelist },
    outcome: async ({ patched }) => [await run(patched), readText("model.nml")]
  },
  "netcdf-1": {
    programs: { "land-model": "cp params.nc seen.nc; cp gpp.nc out.nc" },
    datasets: {
      "default-params.nc": { albedo: 0.1, vcmax: along("pft", [10, 20, 30, 40]), ksat: along("layer", [1, 2]) },
      "gpp.nc": { gpp: ramp({ time: 2, lat: 11, lon: 21 }, 0) }
    },
    outcome: async ({ model }) => [await run(model([0.2, 15, 45, 3])), await readDataset("seen.nc")]
  },
  "netcdf-2": {
    datasets: { "out.nc": climate },
    outcome: async ({ lastStep, summary }, printed) => [await run(lastStep), await run(summary), printed]
  },
  "netcdf-3": { outcome: async ({ save }) => [await run(save), await readDataset("forcing.nc")] },
  "netcdf-4": {
    datasets: { "in.nc": { lon: along("lon", [0, 1, 2]), lai: along("lon", [1, 1, 1]), qc: along("lon", [0, 0, 1]) } },
    outcome: async ({ copy }) => [await run(copy), await readDataset("in-new.nc")]
  },
  "netcdf-5": {
    datasets: { "land.nc": { time: days([0, 1], "2000-01-01"), lai: ramp({ time: 2, land: 600 }, 0) } },
    outcome: async ({ toGrid }) => [await run(toGrid), await readDataset("grid.nc")]
  },
  "npz-2": {
    files: {
      "mixed.npz": zipSync({ ...unzipSync(formatNpz({ flow: [1, 2] })), "broken.npy": Uint8Array.of(1, 2, 3) })
    },
    outcome: async ({ readable }, printed) => [await run(readable), printed.length]
  },
  "npz-3": { outcome: async ({ saved }) => [await run(saved), await run(loadz("runs.npz"))] },
  "optimisers-1": {
    // Fits the observations exactly at 3 and 0.4, so that the optimiser stops after few runs.
    programs: {
      decay: `awk '{ x[NR] = $1 } END {
        split("3 2.01 1.35 0.9", seen)
        for (t = 0; t < 4; t++) printf "%.15g\\n", seen[t + 1] * x[1] / 3 * exp((0.4 - x[2]) * t)
      }' params.txt > series.txt`
    },
    outcome: ({ fit }) => expectNear(fit.parameterValues, [3, 0.4], 0.01)
  },
  "outputs-1": {
    programs: { solver: `echo 'misfit = 99'; printf 'misfit = '; ${calculate("x[1] * x[2]")}` },
    outcome: ({ misfit }) => run(misfit([3, 4]))
  },
  "outputs-2": {
    programs: {
      river: `echo "water balance $(${calculate("x[1] - x[2]")})" > report.txt; echo '{"flow":[1,7,3]}' > flow.json`
    },
    outcome: ({ result }) => run(result)
  },
  "parallel-1": {
    files: { "restart.dat": "1", "forcing/rain.txt": "2" },
    programs: {
      model: `cat restart.dat forcing/rain.txt >> params.txt; ${
        calculate("x[1] * x[2] + x[3] + x[4]")
      } > results/out.txt`
    }
  },
  "parallel-2": {
    programs: { model: `${sumOfSquares.model}; cp out.txt seen.txt` },
    outcome: (_, printed) => [readText("seen.txt"), printed.some(([line]) => line.includes("DEBUG"))]
  },
  "pest-1": {
    files: {
      "hk.ref.tpl": "ptf ~\n~hk1    ~ ~hk2    ~\n",
      "recharge.dat.tpl": "ptf ~\nrate ~rch      ~\n",
      "heads.out.ins": "pif @\nl1 !h1! !h2!\n@rate@ !h3!\n"
    },
    programs: { aquifer: "cat hk.ref recharge.dat > heads.out" },
    outcome: ({ heads }) => run(heads([1 / 3, 20, 1e-4]))
  },
  "pest-2": {
    files: { "model.cfg.in": "roughness = {{n:.4f}}\nlayers = {{layers}}\n" },
    outcome: async ({ parameterWriter }) => [await run(parameterWriter("model.cfg", [0.035, 4])), readText("model.cfg")]
  },
  "posterior-1": {
    // The posterior of a straight line is known in closed form.
    outcome: ({ result }) => ({
      mean: expectNear(result.mean, [1.09, 1.94], 0.03),
      standardDeviation: expectNear(result.standardDeviation, [0.1673, 0.0894], 0.1),
      isSvg: isSvg(readText("posterior.svg"))
    })
  },
  "screening-1": {
    programs: { model: `${calculate("50 * x[1] + x[2] + x[3] / 100 + x[4] / 1000")} > out.txt` },
    outcome: async ({ mask, reduced }) => [mask, await run(reduced([0.5, 2])), isSvg(readText("eee.svg"))]
  },
  "screening-2": { outcome: ({ svg }, printed) => [printed, isSvg(svg)] },
  "standard-files-1": {
    files: {
      "model.nml": "&soil\n  porosity = 0.4\n  layers = 3\n  forcing = 'dry.csv'\n/\n",
      "cost.txt": "1.5D+00\n"
    },
    outcome: ({ cost }) => [cost, readText("model.nml")]
  },
  "tables-1": {
    files: {
      "out.csv": "day,Qsim (mm/day)\n1,0.5\n2,-9999\n",
      "forcing.csv": "date,rain,pet\n1992-01-01,4.5,1\n1992-01-02,0,2\n"
    },
    outcome: async ({ outputReader, rain }) => [await run(outputReader("out.csv")), await run(rain)]
  },
  "testing-2": {
    outcome: ({ machine }) => {
      const runProgram = (name) => runInTestTime(wrap(name, { timeout: "10 hours" })([1]))
      return run(Effect.provide(Effect.forEach(["diverges", "crashes", "slow", "hangs"], runProgram), machine))
    }
  },
  "testing-3": {
    outcome: ({ fullDisk }) => {
      const write = (x) =>
        standardParameterWriter("params.txt", x).pipe(
          Effect.match({ onFailure: ({ reason }) => reason, onSuccess: () => "written" })
        )
      return run(Effect.provide(runBatch(write, [[1], [2], [3], [4]]), fullDisk))
    }
  },
  "view-1": { datasets: { "out.nc": climate }, outcome: ({ meanMap }) => run(meanMap) },
  "wrappers-1": {
    files: { "catchment/gr4j.nml": "&gr4j\nx1 = 1\nx2 = 1\nx3 = 1\nx4 = 1\n/\n" },
    programs: { "catchment/gr4j": "awk '/=/ { print 2 * $3 }' gr4j.nml > discharge.txt" },
    outcome: ({ series }) => series
  }
}
