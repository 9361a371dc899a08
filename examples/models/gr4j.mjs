// GR4J, the daily rainfall-runoff model of Perrin, Michel and Andréassian (2003).
// Reads and writes the same files as gr4j.f90. The namelist must have one setting a line.
import { existsSync, readFileSync, realpathSync, writeFileSync } from "node:fs"
import { fileURLToPath } from "node:url"

const fail = (message) => {
  console.error(`gr4j: ${message}`)
  process.exit(1)
}

const readLines = (file) => existsSync(file) ? readFileSync(file, "utf8").split("\n") : fail(`cannot open ${file}`)
const toNumber = (text) => /^[\d+\-.eE]+$/.test(text) ? Number(text) : NaN

const readSettings = () => {
  const settings = { x1: NaN, x2: NaN, x3: NaN, x4: NaN, forcing_file: "forcing.csv", output_file: "discharge.txt" }
  for (const line of readLines("gr4j.nml").map((text) => text.trim())) {
    if (/^(&gr4j|\/)?\s*(!.*)?$/i.test(line)) continue
    const [, written = "", value] = /^(\w+)\s*=\s*('[^']*'|"[^"]*"|[^\s,!]+)[\s,]*(!.*)?$/.exec(line) ?? []
    const name = written.toLowerCase()
    if (!Object.hasOwn(settings, name)) fail(`gr4j.nml: cannot read "${line}"`)
    settings[name] = name.endsWith("_file") ? value.replace(/^['"]|['"]$/g, "") : toNumber(value.replace(/d/i, "e"))
  }
  const { x1, x2, x3, x4 } = settings
  if (![x1, x2, x3, x4].every(Number.isFinite)) fail("gr4j.nml: x1, x2, x3 and x4 must each be a number")
  if (x1 <= 0 || x3 <= 0) fail("gr4j.nml: x1 and x3 must be positive")
  if (x4 < 0.5 || x4 > 1000) fail("gr4j.nml: x4 must be from 0.5 to 1000")
  return settings
}

const readForcing = (file) => {
  const lines = readLines(file)
  if (/^\d/.test(lines[0])) fail(`${file} has no header`)
  const days = lines.flatMap((line, index) => {
    if (index === 0 || line.trim() === "") return []
    const depth = (column) => {
      const field = line.split(",")[column - 1]?.trim() ?? ""
      const value = toNumber(field)
      if (value >= 0 && value < Infinity) return value
      fail(`${file}, line ${index + 1}, column ${column}: expected a number of 0 or more, found "${field}"`)
    }
    return [{ rain: depth(2), evaporation: depth(3) }]
  })
  return days.length > 0 ? days : fail(`${file} holds no days`)
}

/** Takes a day's inflow and gives its outflow. `curve` is the cumulative unit hydrograph, in units of x4. */
const unitHydrograph = (x4, curve) => {
  const weights = Array.from({ length: Math.ceil(2 * x4) }, (_, j) => curve((j + 1) / x4) - curve(j / x4))
  let pending = []
  return (inflow) => {
    pending = weights.map((weight, j) => (pending[j + 1] ?? 0) + inflow * weight)
    return pending[0]
  }
}

const drainage = (level, capacity) => level * (1 - (1 + (level / capacity) ** 4) ** -0.25)

export const simulate = ({ x1, x2, x3, x4 }, days) => {
  const slow = unitHydrograph(x4, (t) => Math.min(t, 1) ** 2.5)
  const quick = unitHydrograph(x4, (t) => t <= 1 ? t ** 2.5 / 2 : 1 - Math.max(2 - t, 0) ** 2.5 / 2)
  let store = 0.6 * x1
  let routing = 0.7 * x3
  return days.map(({ evaporation, rain }) => {
    const net = rain - evaporation
    const ratio = Math.tanh(Math.abs(net) / x1)
    const filling = store / x1
    const stored = net >= 0
      ? x1 * (1 - filling ** 2) * ratio / (1 + filling * ratio)
      : -store * (2 - filling) * ratio / (1 + (1 - filling) * ratio)
    store += stored
    const percolation = drainage(store, 2.25 * x1)
    store -= percolation
    const effective = percolation + (net >= 0 ? net - stored : 0)

    const exchange = x2 * (routing / x3) ** 3.5
    routing = Math.max(0, routing + slow(0.9 * effective) + exchange)
    const outflow = drainage(routing, x3)
    routing -= outflow
    return outflow + Math.max(0, quick(0.1 * effective) + exchange)
  })
}

// Not when a benchmark imports the equations.
if (process.argv[1] !== undefined && realpathSync(process.argv[1]) === fileURLToPath(import.meta.url)) {
  const settings = readSettings()
  writeFileSync(settings.output_file, `${simulate(settings, readForcing(settings.forcing_file)).join("\n")}\n`)
}
