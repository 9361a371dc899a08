import { describe, expect, it } from "@effect/vitest"
import { addCyclic, addCyclicPoint, hasCyclic, NdArray } from "effect-partialwrap/view"

const rows = (row: Array<number>, count = 5) => Array.from({ length: count }, () => row)
const lons = [0, 60, 120, 180, 240, 300]
const lat2d = (columns: number) => [-90, -54, -18, 18, 54].map((lat) => Array<number>(columns).fill(lat))
const data = rows([0, 1, 2, 3, 4, 5])
const closedData = rows([0, 1, 2, 3, 4, 5, 0])

type Table = Array<number> | Array<Array<number>>
const forms = {
  addCyclic: (x?: Table, y?: Table) => Object.values(addCyclic(data, { x, y })),
  addCyclicPoint: (coord?: Table, rowcoord?: Table) => Object.values(addCyclicPoint(data, { coord, rowcoord }))
}

describe.each(Object.entries(forms))("%s", (_, add) => {
  const lists = (x?: Table, y?: Table) => add(x, y).flatMap((array) => array ? [array.toList()] : [])

  it("closes data alone", () => expect(lists()).toEqual([closedData]))
  it("closes a list of longitudes", () => expect(lists(lons)).toEqual([closedData, [...lons, 360]]))
  it("closes a table of longitudes", () => expect(lists(rows(lons))).toEqual([closedData, rows([...lons, 360])]))
  it("closes tables of longitudes and latitudes", () =>
    expect(lists(rows(lons), lat2d(6))).toEqual([closedData, rows([...lons, 360]), lat2d(7)]))
  it("adds nothing where the point is there", () => {
    const x = rows([0, 72, 144, 216, 288, 360])
    expect(lists(x, lat2d(6))).toEqual([data, x, lat2d(6)])
  })
  it("leaves a list of latitudes, and repeats the last column of a table", () => {
    expect(lists(lons, [1, 2, 3, 4, 5])[2]).toEqual([1, 2, 3, 4, 5])
    expect(lists(rows(lons), rows([1, 2, 3, 4, 5, 6]))[2]).toEqual(rows([1, 2, 3, 4, 5, 6, 6]))
  })
  it("follows falling longitudes", () => expect(lists(lons.toReversed())[1]).toEqual([...lons.toReversed(), -60]))
  it("does not take 0 and 180 for one point", () => expect(lists([0, 36, 72, 108, 144, 180])[0]).toEqual(closedData))
  it("refuses coordinates of another length", () => {
    expect(() => add([0, 1])).toThrow(/Axis 0 of (x|coord) has length 2, but must have length 6/)
    expect(() => add(lons, lat2d(4))).toThrow(/Axis 1 of (y|rowcoord) has length 4/)
  })
})

describe("addCyclic", () => {
  it("takes an axis and a period, and keeps missing elements and the type", () => {
    const values = NdArray.from([[1, null], [3, 4]], { dtype: "int16" })
    const closed = addCyclic(values, { x: Int8Array.of(0, 100), axis: 0, cyclic: 200 })
    expect(closed.data.toList()).toEqual([[1, null], [3, 4], [1, null]])
    expect(closed.data.dtype).toBe("int16")
    expect(closed.x.toList()).toEqual([0, 100, 200])
  })

  it("closes coordinates of three dimensions along the axis", () => {
    const { x } = addCyclic([[[1], [2]]], { x: [[[10], [190]]], axis: 1 })
    expect(x.toList()).toEqual([[[10], [190], [370]]])
    expect(() => addCyclicPoint([[[1], [2]]], { coord: x })).toThrow(/one or two dimensions/)
  })

  it("closes float32 longitudes once", () => {
    const once = addCyclic([1, 2], { x: Float32Array.of(0.1, 180.1) })
    expect([once.x.dtype, once.x.size]).toEqual(["float32", 3])
    expect(addCyclic(once.data, { x: once.x }).data).toBe(once.data)
  })

  it("refuses what cannot be closed", () => {
    expect(() => addCyclic([])).toThrow(/empty/)
    expect(() => addCyclic(data, { axis: 2 })).toThrow(/no axis 2/)
    expect(() => addCyclic(data, { x: lons, cyclic: 0 })).toThrow(/above 0/)
  })
})

describe("hasCyclic", () => {
  it("tells open from closed longitudes", () => {
    const closed = [...lons, 360]
    expect([lons, closed, rows(lons, 6), rows(closed, 6)].map((x) => hasCyclic(x))).toEqual([false, true, false, true])
  })

  it("allows the precision on either side of the period", () => {
    expect([359.99995, 360.00005, 359.999].map((end) => hasCyclic([0, 180, end]))).toEqual([true, true, false])
    expect(hasCyclic([-180, 0, 179.999], { precision: 0.01 })).toBe(true)
    expect(hasCyclic([[0, 1], [24, 25]], { axis: 0, cyclic: 24 })).toBe(true)
  })

  it("needs every row that has both ends, and at least one", () => {
    expect(hasCyclic([[0, 360], [0, 350]])).toBe(false)
    expect(hasCyclic([[0, 360], [null, 350]])).toBe(true)
    expect([hasCyclic([null, 360]), hasCyclic([])]).toEqual([false, false])
  })
})
