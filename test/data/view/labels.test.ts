import { expect, it } from "@effect/vitest"
import * as Ds from "effect-partialwrap/dataset"
import * as View from "effect-partialwrap/view"
import * as Effect from "effect/Effect"

const soil = Ds.make({
  variables: {
    w_soil: {
      data: undefined,
      dtype: "float32",
      shape: [17520, 30],
      dims: ["ntime", "nsoil"],
      attributes: { long_name: "Soil water", standard_name: "water", units: "m3 m-3" }
    },
    "Q (obs)": { data: [[1, 2], [3, null]], dims: ["t(d)", "site"] },
    time: { data: 59, attributes: { units: "days since 2001-1-1", calendar: "360_day" } }
  }
})

it("setAxisLabel takes the best name, and the units", () => {
  expect(View.setAxisLabel(soil.variables.w_soil)).toBe("Soil water (m3 m-3)")
  expect(View.setAxisLabel({ attributes: { long_name: " ", standard_name: "water" } }, "w")).toBe("water")
  expect(View.setAxisLabel({ attributes: { units: 1 } }, "w")).toBe("w (1)")
  expect(View.setAxisLabel(View.selvar(soil, "Q (obs)"))).toBe("Q (obs)")
})

it("zipDimNameLength joins names and lengths", () =>
  expect(View.zipDimNameLength(soil.variables.w_soil)).toEqual(["ntime=17520", "nsoil=30"]))

it("listIntersection keeps the order of the first list", () => {
  expect(View.listIntersection([4, 9, 1, 17, 11, 26, 28, 28, 26, 66, 91], [9, 9, 74, 21, 45, 11, 63])).toEqual([9, 11])
  expect(View.listIntersection(["b", "a", "b"], ["a", "b"])).toEqual(["b", "a"])
})

it("vardim2var finds group and name", () => {
  expect(View.vardim2var("latitude (lat=32,lon=64)")).toEqual({ group: 0, name: "latitude" })
  expect(View.vardim2var("file1/latitude (lat=32,lon=64)", ["file0", "file1"]))
    .toEqual({ group: 1, name: "file1/latitude" })
  expect(View.vardim2var("a/b/v (x=1,)", ["a", "a/b"])).toEqual({ group: 1, name: "a/b/v" })
  expect(View.SEPCHAR).toBe("\x06")
  const labels = [`Q (obs) ${View.SEPCHAR}(any)`, "Q (obs)", "Q (obs) ()", "Q (obs) ('t=2', 'x=3')", "Q (obs) ('t=2',)"]
  for (const label of labels) expect(View.vardim2var(label).name).toBe("Q (obs)")
  expect(() => View.vardim2var("fil1/v (x=1)", ["file1"])).toThrow(/nearest name is "file1"/)
})

it("each label leads back to its variable", () => {
  const sources = [soil, Ds.make({ variables: { time: { data: [1], dims: ["time"] } } })]
  const labels = View.listVariables(sources)
  expect(labels).toEqual([
    "file0000/w_soil (ntime=17520,nsoil=30)",
    "file0000/Q (obs) (t(d)=2,site=2)",
    "file0000/time ()",
    "file0001/time (time=1)"
  ])
  expect(labels.map((label) => View.selvar(sources, View.vardim2var(label).name).shape))
    .toEqual([[17520, 30], [2, 2], [], [1]])
  expect(() => View.selvar(sources, "time")).toThrow(/"time" is not in the variables of the 2 files/)
  expect(() => View.selvar(sources, "file0002/time")).toThrow(/nearest name is "file000[01]\/time"/)
  expect(() => View.selvar(soil, "constructor")).toThrow(/is not in/)
})

it("timeUnitsOf reads units and calendar", () => {
  expect(View.timeUnitsOf(soil.variables.time)?.calendar).toBe("360_day")
  expect(View.timeUnitsOf(soil.variables.w_soil)).toBeUndefined()
})

it.effect("slices the variables of a dataset", () =>
  Effect.gen(function*() {
    expect(View.getSlice(["sum", "all"], soil.variables["Q (obs)"]).toList()).toEqual([4, 2])
    const flow = View.selvar(soil, "Q (obs)")
    expect((yield* View.readSlice(["all", "max"], flow)).toList()).toEqual([2, 3])
    expect((yield* Effect.flip(View.readSlice([5, 0], flow))).message).toMatch(/^Q \(obs\): 5 is no index/)
    expect((yield* Effect.flip(View.readSlice([0, 0], View.selvar(soil, "w_soil")))).message).toMatch(
      /only the metadata/
    )
  }))
