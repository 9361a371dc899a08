import { Effect } from "effect"
import { type Coordinate, fromDataset, NdArray, type Space } from "effect-partialwrap/cf"
import { type DatasetInput, make } from "effect-partialwrap/dataset"
import { layer } from "effect-partialwrap/memory"

type Variables = NonNullable<DatasetInput["variables"]>

export const inMemory = Effect.provide(layer({}))

export const range = (count: number, step = 1, start = 0) => Array.from({ length: count }, (_, at) => start + at * step)

export const fieldOf = (variables: Variables) => fromDataset(make({ variables }))[0]

export const valuesOf = (coordinate: Pick<Coordinate, "varray"> | undefined) => coordinate!.varray.toList()

export const listOf = (field: Space) => Effect.map(field.array, (array) => array.toList())

/** A field `v` that holds the position along one axis. */
export const along = (
  name: string,
  values: Array<number> | Array<string> | NdArray,
  attributes = {},
  more: Variables = {}
) =>
  fieldOf({
    [name]: { dims: [name], data: values, attributes },
    v: { dims: [name], data: range(values instanceof NdArray ? values.size : values.length) },
    ...more
  })

const counting = (...shape: Array<number>) =>
  NdArray.from(range(shape.reduce((size, length) => size * length)), { shape })

/** One field with every construct of CF. Each value of `ta` is its position in the file. */
export const everything = make({
  attributes: { title: "All of CF" },
  variables: {
    time: {
      dims: ["time"],
      data: [15, 45],
      attributes: { standard_name: "time", units: "days since 1961-01-01", calendar: "360_day", climatology: "clim" }
    },
    clim: { dims: ["time", "nv"], data: [[0, 10470], [30, 10500]] },
    lev: {
      dims: ["lev"],
      data: [0.9, 0.5, 0.1],
      attributes: {
        standard_name: "atmosphere_hybrid_sigma_pressure_coordinate",
        formula_terms: "b: b ps: ps p0: p0",
        bounds: "lev_bnds"
      }
    },
    lev_bnds: {
      dims: ["lev", "nv"],
      data: [[1, 0.7], [0.7, 0.3], [0.3, 0]],
      attributes: { formula_terms: "b: b_bnds" }
    },
    b: { dims: ["lev"], data: [9, 5, 1] },
    b_bnds: { dims: ["lev", "nv"], data: [[10, 7], [7, 3], [3, 0]] },
    ps: { dims: ["time", "y", "x"], data: counting(2, 2, 4), attributes: { units: "Pa" } },
    p0: { data: 1e5 },
    y: { dims: ["y"], data: [10, 20], attributes: { standard_name: "projection_y_coordinate", units: "km" } },
    x: { dims: ["x"], data: [1, 2, 3, 4], attributes: { standard_name: "projection_x_coordinate", units: "km" } },
    lat: { dims: ["y", "x"], data: counting(2, 4), attributes: { standard_name: "latitude", bounds: "lat_bnds" } },
    lat_bnds: { dims: ["y", "x", "corner"], data: counting(2, 4, 4) },
    member: { data: "control" },
    height: { data: 2, attributes: { standard_name: "height", units: "m" } },
    crs: {
      data: 0,
      dtype: "int32",
      attributes: { grid_mapping_name: "lambert_conformal_conic", standard_parallel: 25 }
    },
    area: { dims: ["y", "x"], data: counting(2, 4), attributes: { units: "km2" } },
    flag: { dims: ["time", "lev", "y", "x"], data: counting(2, 3, 2, 4).astype("int8") },
    ta: {
      dims: ["time", "lev", "y", "x"],
      data: counting(2, 3, 2, 4),
      attributes: {
        standard_name: "air_temperature",
        units: "K",
        coordinates: "lat height member",
        grid_mapping: "crs",
        cell_measures: "area: area volume: elsewhere",
        ancillary_variables: "flag",
        cell_methods: "time: minimum within years time: mean over years (interval: 1 day comment: made up)"
      }
    }
  }
})
