import { FileSystem } from "@effect/platform"
import { describe, expect, it } from "@effect/vitest"
import { Effect, FastCheck } from "effect"
import * as cf from "effect-partialwrap/cf"
import * as ds from "effect-partialwrap/dataset"
import * as nc from "effect-partialwrap/netcdf"
import { everything, inMemory, range } from "./support.ts"

type Variables = NonNullable<ds.DatasetInput["variables"]>

const along = (dims: string, data: unknown, attributes = {}) =>
  ({ dims: dims.match(/\S+/g) ?? [], data, attributes }) as Variables[string]
const ints = (dims: string, data: Array<unknown>, attributes = {}) =>
  along(dims, cf.NdArray.from(data as Array<number>, { dtype: "int32" }), attributes)
const fieldsOf = (variables: Variables) => cf.fromDataset(ds.make({ variables }))

/** The values of each variable of the written file. */
const written = (fields: cf.Space | Array<cf.Space>) =>
  Effect.gen(function*() {
    yield* cf.write("out.nc3", fields)
    const { attributes, variables } = yield* ds.read("out.nc3")
    const values = Object.fromEntries(Object.entries(variables).map(([name, { data }]) => [name, data!.toList()]))
    return { attributes, variables, values: values as Record<string, Array<number>>, names: Object.keys(values).sort() }
  })

const contiguous = {
  lat: along("station", [10, 20, 30], { units: "degrees_north" }),
  id: ints("station", [7, 8, 9], { cf_role: "timeseries_id" }),
  size: ints("station", [2, 1, 3], { sample_dimension: "obs" }),
  q: along("obs", range(6), { coordinates: "lat" })
}

const profiles = {
  lat: along("station", [10, 20], { units: "degrees_north" }),
  station_of: ints("profile", [1, 0, 1], { instance_dimension: "station" }),
  size: ints("profile", [2, 1, 3], { sample_dimension: "obs" }),
  q: along("obs", range(6), { coordinates: "lat" })
}

const shapes = {
  shape: along("", 0, {
    geometry_type: "polygon",
    node_coordinates: "x",
    node_count: "nodes",
    part_node_count: "parts",
    interior_ring: "ring"
  }),
  x: along("node", range(10)),
  nodes: ints("basin", [7, 3]),
  parts: ints("part", [4, 3, 3]),
  ring: ints("part", [0, 1, 0]),
  q: along("basin", [1, 2], { geometry: "shape" })
}

const mesh = {
  mesh: along("", 0, { node_coordinates: "x", face_node_connectivity: "corners", face_face_connectivity: "next" }),
  x: along("node", [0, 10, 20, 30, 40]),
  corners: ints("face three", [[1, 2, 3], [2, 3, 4], [3, 4, 5]], { start_index: 1 }),
  next: ints("face two", [[1, null], [0, 2], [1, null]], { _FillValue: -1 }),
  h: along("node", range(5), { mesh: "mesh", location: "node" }),
  q: along("face", range(3), { mesh: "mesh", location: "face" })
}

const hybrid = {
  time: along("time", [0, 1]),
  lev: along("lev", [0.2, 0.8], { formula_terms: "a: a ps: ps", bounds: "lev_bnds" }),
  lev_bnds: along("lev nv", [[0, 0.5], [0.5, 1]], { formula_terms: "a: a_bnds ps: ps" }),
  nv: along("nv", [0, 1]),
  a: along("lev", [1, 2], { bounds: "a_bnds" }),
  a_bnds: along("lev nv", [[0, 1], [1, 2]]),
  ps: along("time", [5, 6]),
  height: along("", 2),
  reference: along("lev", [1, 2]),
  t: along("time lev", [[1, 2], [3, 4]], { coordinates: "height" }),
  u: along("time lev", [[1, 2], [3, 4]])
}

describe("a round trip", () => {
  /** What the last field does not need. */
  const others: Record<string, Array<string>> = { mesh: ["h"], hybrid: ["height", "reference", "t"] }

  it.effect.each(Object.entries({ contiguous, profiles, shapes, mesh, hybrid }))(
    "keeps all of %s",
    ([kind, variables]) =>
      Effect.gen(function*() {
        const dataset = ds.make({ variables })
        yield* ds.write("in.nc3", dataset)
        const fields = yield* cf.read("in.nc3")
        const { values } = yield* written(fields)
        for (const [name, { data }] of Object.entries(dataset.variables)) {
          expect(values[name], name).toEqual(data!.toList())
        }
        expect(Object.keys(values)).toHaveLength(Object.keys(variables).length)
        const alone = yield* written(fields.at(-1)!)
        expect(Object.keys(variables).filter((name) => !alone.names.includes(name))).toEqual(others[kind] ?? [])
        yield* cf.write("out.nc3", fields)
        const back = yield* cf.read("out.nc3")
        for (const [at, field] of fields.entries()) expect(yield* back[at].differences(field)).toEqual([])
      }).pipe(inMemory)
  )

  it.effect("keeps the dimensions of a gathered field that no variable has", () =>
    Effect.gen(function*() {
      const output = yield* nc.createNetcdf("in.nc3", { format: "classic" })
      for (const [dim, size] of Object.entries({ y: 2, x: 3, land: 2 })) yield* output.defineDimension(dim, size)
      yield* output.defineVariable("land", { dtype: "int32", dimensions: ["land"], attributes: { compress: "y x" } })
      yield* output.defineVariable("q", { dtype: "float32", dimensions: ["land"] })
      yield* output.write("land", [1, 5])
      yield* output.commit
      const { values } = yield* written((yield* cf.read1("in.nc3")).subset([1]).squeeze())
      expect(values.land).toEqual([5])
      expect((yield* nc.openNetcdf("out.nc3")).dimensions).toMatchObject({ y: { size: 2 }, x: { size: 3 } })
    }).pipe(Effect.scoped, inMemory))

  it.effect("gives a related variable, or a mask, all that its attributes name", () =>
    Effect.gen(function*() {
      const [flag] = cf.fromDataset(everything)[0].ancillaryVariables
      expect((yield* written(flag)).names).toEqual(expect.arrayContaining(["b", "b_bnds", "p0", "ps"]))
      expect((yield* written(fieldsOf(shapes)[0].binaryMask())).values.x).toEqual(range(10))
    }).pipe(inMemory))

  it.effect("shares a variable between its own field and those that name it", () =>
    Effect.gen(function*() {
      yield* ds.write("in.nc3", ds.make({ variables: hybrid }))
      const { names } = yield* written([yield* cf.read1("in.nc3", "t"), yield* cf.read1("in.nc3", "ps")])
      expect(names.filter((name) => /_\d/.test(name))).toEqual([])
    }).pipe(inMemory))

  it.effect("loses no variable that only another's variable would adopt", () =>
    Effect.gen(function*() {
      const fields = fieldsOf({ ...contiguous, lon: along("station", [1, 2, 3], { units: "degrees_east" }) })
      expect((yield* written(fields)).names).toEqual(["id", "lat", "lon", "q", "size"])
    }).pipe(inMemory))
})

describe("a part", () => {
  const picks = FastCheck.sample(FastCheck.array(FastCheck.nat(5), { minLength: 1, maxLength: 7 }), {
    seed: 4,
    numRuns: 40
  })

  it.effect.each([
    { variables: contiguous, lats: [10, 10, 20, 30, 30, 30] },
    { variables: profiles, lats: [20, 20, 10, 20, 20, 20] }
  ])("of ragged data keeps each sample at its station", ({ lats, variables }) =>
    Effect.gen(function*() {
      for (const positions of [...picks, [5, 4, 3, 2, 1, 0]]) {
        const { values, variables: back } = yield* written(fieldsOf(variables)[0].subset([positions]))
        const owners = "sample_dimension" in back.size.attributes
          ? values.size.flatMap((count, owner) => Array<number>(count).fill(owner))
          : values.size
        const found = owners.map((owner) => values.lat[values.station_of?.[owner] ?? owner])
        expect([values.q, found]).toEqual([positions, positions.map((at) => lats[at])])
      }
    }).pipe(inMemory))

  it.effect("of ragged data keeps all stations, and its dimension when squeezed", () =>
    Effect.gen(function*() {
      const { values } = yield* written(fieldsOf(contiguous)[0].subset([2]).squeeze())
      expect(values).toEqual({ lat: [10, 20, 30], id: [7, 8, 9], size: [0, 1, 0], q: [2] })
    }).pipe(inMemory))

  it.effect("of geometries keeps their nodes and holes", () =>
    Effect.gen(function*() {
      expect((yield* written(fieldsOf(shapes)[0].subset([[1, 1, 0]]))).values).toMatchObject({
        x: [7, 8, 9, 7, 8, 9, ...range(7)],
        nodes: [3, 3, 7],
        parts: [3, 3, 4, 3],
        ring: [0, 0, 0, 1]
      })
    }).pipe(inMemory))

  it.effect("of a mesh numbers its faces and nodes anew", () =>
    Effect.gen(function*() {
      const [h, q] = fieldsOf(mesh)
      const faces = yield* written(q.subset([[2, 1]]))
      expect(faces.values).toMatchObject({ corners: [[3, 4, 5], [2, 3, 4]], next: [[1, null], [null, 0]] })
      const nodes = yield* written(h.subset([{ start: 2 }]))
      expect(nodes.values).toMatchObject({ x: [20, 30, 40], corners: [[1, 2, 3]], next: [[null, null]] })
    }).pipe(inMemory))

  it.effect("along tie points no longer names them", () =>
    Effect.gen(function*() {
      const [field] = fieldsOf({
        linear: along("", 0, { tie_point_mapping: "x: at tie" }),
        at: ints("tie", [0, 2]),
        lon: along("tie", [5, 7]),
        q: along("t x", [[1, 2, 3], [4, 5, 6]], { coordinate_interpolation: "lon: linear" })
      })
      expect((yield* written(field.subset({ t: 0 }))).names).toEqual(["at", "linear", "lon", "q"])
      const cut = yield* written(field.subset({ x: [0, 1] }))
      expect([cut.names, cut.variables.q.attributes]).toEqual([["q"], {}])
    }).pipe(inMemory))
})

describe("fields side by side", () => {
  it.effect("have a ragged dimension each if their counts differ", () =>
    Effect.gen(function*() {
      const [q] = fieldsOf(contiguous)
      const { variables } = yield* written([q.subset([[0, 1]]), q.subset([[4, 5]]), q.subset([[4, 5]])])
      expect([variables.q_1.dims, variables.q_2.dims]).toEqual([["obs_1"], ["obs_1"]])
      expect([variables.size, variables.size_1].map(({ attributes }) => attributes.sample_dimension))
        .toEqual(["obs", "obs_1"])
    }).pipe(inMemory))

  it.effect("share a numbered coordinate with its bounds and terms", () =>
    Effect.gen(function*() {
      const [reference, t, u] = fieldsOf(hybrid)
      const { names } = yield* written([reference, t.subset({ lev: 0 }), u.subset({ lev: 0 })])
      expect(names.filter((name) => /_\d/.test(name))).toEqual(["a_1", "a_bnds_1", "lev_1", "lev_bnds_1"])
    }).pipe(inMemory))

  it.effect("do not take a standard name in cell_methods for a variable", () =>
    Effect.gen(function*() {
      const [q] = fieldsOf({
        area: along("land", [1, 2]),
        q: along("land", [1, 2], { cell_measures: "area: area", cell_methods: "area: mean where land land: sum" })
      })
      expect((yield* written([q, q.subset([0])])).variables.q_1.attributes).toEqual({
        cell_measures: "area: area_1",
        cell_methods: "area: mean where land land_1: sum"
      })
    }).pipe(inMemory))

  it.effect("link to a variable of another file only if it is of their grid", () =>
    Effect.gen(function*() {
      const [q] = cf.fromDataset(ds.make({
        attributes: { external_variables: "cella cellv" },
        variables: { q: along("x", [1, 2], { cell_measures: "area: cella volume: cellv" }) }
      }))
      const { attributes, variables } = yield* written([...fieldsOf({ cella: along("x", [5, 6]) }), q, q.subset([0])])
      expect([variables.q, variables.q_1].map((one) => one.attributes.cell_measures))
        .toEqual(["area: cella volume: cellv", "volume: cellv"])
      expect(attributes.external_variables).toBe("cellv")
    }).pipe(inMemory))

  it.effect("leave a name to the field that came with it", () =>
    Effect.gen(function*() {
      const fields = [["q", 1], ["q", 2], ["q_1", 3]].flatMap(([name, value]) => fieldsOf({ [name]: along("", value) }))
      expect((yield* written(fields)).values).toEqual({ q: 1, q_2: 2, q_1: 3 })
    }).pipe(inMemory))

  it.effect("name a variable of the root past one of their group", () =>
    Effect.gen(function*() {
      const fields = fieldsOf({ h: along("", 1), "g/h": along("", 2), "g/q": along("x", [1], { coordinates: "/h" }) })
      expect((yield* cf.toDataset(fields)).variables["g/q"].attributes.coordinates).toBe("/h")
    }).pipe(inMemory))
})

describe("the fields of a file", () => {
  it.effect.each(["nc3", "nc"])(
    "read no header again, and leave no handle open, in .%s",
    (extension) =>
      Effect.gen(function*() {
        const fs = yield* FileSystem.FileSystem
        const count = { bytes: 0, handles: 0 }
        const counting: FileSystem.FileSystem = {
          ...fs,
          open: (...args) =>
            Effect.acquireRelease(Effect.sync(() => count.handles++), () => Effect.sync(() => count.handles--)).pipe(
              Effect.zipRight(fs.open(...args)),
              Effect.map((file) => ({ ...file, read: (into) => (count.bytes += into.length, file.read(into)) }))
            )
        }
        const file = `many.${extension}`
        const save = (add: number) =>
          ds.write(
            file,
            ds.make({
              variables: Object.fromEntries(
                range(20).map((at) => [`v${at}`, along("x", [at + add], { comment: "long".repeat(10_000) })])
              )
            })
          )
        yield* save(0)
        const fields = yield* cf.read(file)
        const arrays = yield* Effect.forEach(fields, (field) => field.array, { concurrency: 4 }).pipe(
          Effect.provideService(FileSystem.FileSystem, counting)
        )
        expect(arrays.map(({ data }) => data[0])).toEqual(range(20))
        expect(count.bytes).toBeLessThan(5 * Number((yield* fs.stat(file)).size))
        expect(count.handles).toBe(0)
        yield* save(1)
        expect((yield* Effect.flip(fields[0].array))._tag).toBe("FileChanged")
      }).pipe(inMemory)
  )
})
