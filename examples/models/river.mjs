// Daily discharge at several gauges: a soil bucket that drains into a linear reservoir.
// Reads params.nc and forcing.nc, and writes discharge.nc.
import { readClassic, writeClassic } from "./classic.mjs"

const read = (file, names) => {
  const variables = readClassic(file)
  const missing = names.find((name) => !(name in variables))
  if (missing !== undefined) throw new Error(`${file} has no variable ${missing}`)
  return names.map((name) => variables[name])
}

try {
  const [capacity, shape, residence] = read("params.nc", ["capacity", "shape", "residence"]).map(({ values }) =>
    values[0]
  )
  if (!(capacity > 0 && shape > 0 && residence > 0)) throw new Error("params.nc: the parameters must be positive")
  const [time, gauge, area, rain, demand] = read("forcing.nc", ["time", "gauge", "area", "rain", "evaporation"])

  // In mm, for each catchment.
  const stores = gauge.values.map(() => ({ soil: capacity / 2, reservoir: 0 }))
  const discharge = rain.values.map((fallen, cell) => {
    const [day, catchment] = [Math.floor(cell / stores.length), cell % stores.length]
    const store = stores[catchment]
    const runoff = Math.max(fallen * (store.soil / capacity) ** shape, store.soil + fallen - capacity)
    store.soil = Math.min(capacity, store.soil + fallen - runoff) * Math.exp(-demand.values[day] / capacity)
    const outflow = (store.reservoir + runoff) * -Math.expm1(-1 / residence)
    store.reservoir += runoff - outflow
    // 1 mm a day on 86.4 km2 is 1 m3/s.
    return outflow * area.values[catchment] / 86.4
  })

  writeClassic(
    "discharge.nc",
    { time: time.values.length, gauge: gauge.values.length },
    {
      time: { ...time, dimensions: ["time"] },
      gauge: { ...gauge, dimensions: ["gauge"] },
      discharge: {
        dimensions: ["time", "gauge"],
        attributes: { standard_name: "water_volume_transport_in_river_channel", units: "m3 s-1" },
        values: discharge
      }
    }
  )
} catch (error) {
  console.error(`river: ${error.message}`)
  process.exitCode = 1
}
