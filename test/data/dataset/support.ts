import * as ds from "effect-partialwrap/dataset"

export { cellsOf, inMemory, listsOf, logged, messageOf } from "./io/support.ts"

/** Variables along `time`. */
export const series = (columns: Record<string, ds.Values>, attributes: Record<string, ds.Attributes> = {}) =>
  ds.make({
    variables: Object.fromEntries(
      Object.entries(columns).map(([name, data]) => [name, { dims: ["time"], data, attributes: attributes[name] }])
    )
  })

export const weather = ds.make({
  variables: {
    time: { dims: ["time"], data: [1n, 2n, 3n], attributes: { long_name: "time", units: "s" } },
    temperature: { dims: ["time"], data: [16, 18, 21], attributes: { long_name: "temperature", units: "celsius" } }
  },
  attributes: { title: "Temperature data" }
})
