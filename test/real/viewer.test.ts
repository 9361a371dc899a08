import { afterAll, beforeAll, expect, it } from "@effect/vitest"
import { execFileSync } from "node:child_process"
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import type { Page } from "playwright-core"
import { serve } from "../../examples/viewer/build.mjs"
import { withPage } from "./browser.ts"

const data = "/usr/share/ncarg/data"
const classic = join(data, "nug/tas_rectilinear_grid_2D.nc")
const netcdf4 = join(data, "cdf/nc4uvt.nc")
const [past, future] = ["hist", "rcp85"].map((run) => join(data, `nug/tas_mod2_${run}_rectilin_grid_2D.nc`))
const markup = "<b>a<br>&amp; %{x} <img src=x onerror=alert(1)>"
const journal = `{"format":"effect-partialwrap-journal","version":1,"identity":"sphere 1"}
{"x":[1,2],"result":5,"started":1767225600000,"millis":12,"check":"7f2a9938"}
`
const folder = mkdtempSync(join(tmpdir(), "partialwrap-viewer-"))

/** Needs Debian's python3-netcdf4. */
const script = `
import json, sys, netCDF4, numpy as np
tas = netCDF4.Dataset(sys.argv[1])["tas"][:].astype(float)
u = netCDF4.Dataset(sys.argv[2])["grp1/U"][:].astype(float)
np.savez_compressed("runs.npz", time=np.arange("2001-01", "2003-01", dtype="datetime64[M]"),
  objects=np.array([{}]), **{sys.argv[3]: np.arange(24.) ** 2})
np.savez("region.npz", lon=[350., 355, 0, 5, 10], lat=[60., 50, 40], z=np.arange(15.).reshape(5, 3))
print(json.dumps({"july": tas[6].tolist(), "mean": tas.mean(0).tolist(), "zonal": u[0].mean(2).tolist()}))`

let server: Awaited<ReturnType<typeof serve>>
let expected: Record<"july" | "mean" | "zonal", Array<Array<number>>>
beforeAll(async () => {
  if (!existsSync(data)) throw new Error(`Missing ${data}. On Debian: apt-get install libncarg-data`)
  const options = { cwd: folder, encoding: "utf8", maxBuffer: 1 << 24 } as const
  expected = JSON.parse(execFileSync("/usr/bin/python3", ["-c", script, classic, netcdf4, markup], options))
  server = await serve({ pages: ["index"] })
}, 60_000)
afterAll(async () => {
  await server?.close()
  rmSync(folder, { recursive: true })
})

const settled = (page: Page) => page.waitForSelector("body[aria-busy=false]")
const open = async (page: Page, ...files: Array<string>) => {
  await page.setInputFiles("#files", files)
  await settled(page)
}
const choose = async (page: Page, choices: Record<string, string | number>) => {
  for (const [id, value] of Object.entries(choices)) {
    if (typeof value === "string") await page.selectOption(`#${id}`, value)
    else await page.fill(`#${id}`, String(value)).then(() => page.press(`#${id}`, "Enter"))
    await settled(page)
  }
}
const traces = (page: Page) =>
  page.evaluate<Array<{ x: Array<number>; y: Array<number>; z: Array<Array<number>> }>>(
    `document.getElementById("plot").data.map(({ x, y, z }) => ({ x, y, z }))`
  )
const readoutAt = async (page: Page, x: number, y: number, yaxis = "yaxis") => {
  const [left, top] = await page.evaluate<Array<number>>(`{
    const plot = document.getElementById("plot"), box = plot.getBoundingClientRect()
    const pixel = (axis, value) => plot._fullLayout[axis]._offset + plot._fullLayout[axis].l2p(value);
    [box.left + pixel("xaxis", ${x}), box.top + pixel("${yaxis}", ${y})]
  }`)
  await page.mouse.move(left, top)
  return page.locator("#readout:not(:empty)").textContent()
}
const ticks = (page: Page) => page.locator("#plot g.xtick").allTextContents()
const largestGap = (found: Array<Array<number>>, wanted: Array<Array<number>>) =>
  Math.max(...wanted.map((row, j) => Math.max(...row.map((value, i) => Math.abs(found[j][i] - value)))))

/** Set VIEWER_SCREENSHOTS to a folder to get pictures. */
const shoot = async (page: Page, name: string) => {
  if (process.env.VIEWER_SCREENSHOTS) {
    await page.screenshot({ path: join(process.env.VIEWER_SCREENSHOTS, `${name}.png`) })
  }
}

const withViewer = (use: (page: Page) => Promise<void>) =>
  withPage(async (page) => {
    const faults: Array<string> = []
    page.setDefaultTimeout(20_000)
    page.on("pageerror", (error) => faults.push(error.message))
    await page.route((url) => !url.href.startsWith(server.url), (route) => {
      faults.push(route.request().url())
      return route.abort()
    })
    await page.setViewportSize({ width: 1100, height: 580 })
    await page.goto(server.url)
    await use(page)
    expect(faults).toEqual([])
  })

it(
  "maps a classic file, slices netCDF-4 groups as numpy does, and clones the window",
  () =>
    withViewer(async (page) => {
      await open(page, classic)
      expect(await page.inputValue("#kind")).toBe("map")
      await choose(page, { "main-0-index": 6 })
      const [cells, coast] = await traces(page)
      expect(largestGap(cells.z, expected.july)).toBe(0)
      expect([cells.x.length, cells.x[0], cells.x[192]]).toEqual([193, 0, 360])
      expect(cells.z.map((row) => row[192])).toEqual(expected.july.map((row) => row[0]))
      // Cape Horn is at 68° W, 55° S.
      expect(coast.x.some((lon, at) => Math.abs(lon - 292) < 2 && Math.abs(coast.y[at] + 55) < 1)).toBe(true)
      expect(await page.textContent("#main-0-position")).toBe("2005-07-16 12:00:00")

      await choose(page, { longitudes: "-180 to 180" })
      const [rolled] = await traces(page)
      expect([rolled.x[0], rolled.x[192], rolled.z[70][48]]).toEqual([-180, 180, expected.july[70][144]])
      const readout = await readoutAt(page, -90, rolled.y[70])
      expect(readout).toContain("90.0000 °W")
      expect(readout).toContain(`z=${Number(expected.july[70][144].toPrecision(4))}`)
      await shoot(page, "map")
      await choose(page, { longitudes: "0 to 360", "main-0": "mean" })
      expect(largestGap((await traces(page))[0].z, expected.mean)).toBeLessThan(1e-4)

      await open(page, netcdf4)
      await choose(page, { main: "1:grp1/U", "main-1": "all" })
      expect(await page.textContent("#problem")).toContain("Set one dimension to all")
      expect(await page.isVisible("#plot")).toBe(false)
      await choose(page, { "main-3": "mean" })
      expect(await page.inputValue("#kind")).toBe("heat map")
      await page.check("#flip")
      await settled(page)
      const [zonal] = await traces(page)
      expect(largestGap(zonal.z, expected.zonal)).toBeLessThan(1e-4)
      expect(await page.textContent("#plot .cbtitle")).toContain("(m/s)")
      expect(await readoutAt(page, zonal.x[40], 500)).toMatch(/^x=[\d.]+, y=500, z=/)
      await shoot(page, "heat")

      const [clone] = await Promise.all([page.waitForEvent("popup"), page.click("#clone")])
      await settled(clone)
      expect((await traces(clone))[0]).toEqual(zonal)
      await choose(clone, { main: "0:tas" })
      expect([await clone.inputValue("#kind"), await page.inputValue("#kind")]).toEqual(["map", "heat map"])
    }),
  120_000
)

it(
  "draws lines against dates, reads npz, keeps names as text and survives bad files",
  () =>
    withViewer(async (page) => {
      await open(page, past, future)
      await choose(page, { second: "1:tas" })
      expect(await page.textContent("#plot .xtitle")).toContain("360_day")
      expect(await ticks(page)).toEqual(expect.arrayContaining(["2000", "2050"]))
      const [left, right] = await traces(page)
      expect(right.x[0]).toBeGreaterThan(left.x.at(-1)!)
      expect(await readoutAt(page, right.x[9], right.y[9], "yaxis2")).toMatch(/^Right: \(2015-\d\d-\d\d /)
      await shoot(page, "line")
      await page.mouse.move(500, 300)
      await page.mouse.down()
      await page.mouse.move(560, 300, { steps: 3 })
      await page.mouse.up()
      await expect.poll(async () => (await ticks(page)).join(), { timeout: 10_000 }).toContain("1975")

      const [cut, notes] = ["cut.nc", "<i>notes.txt"].map((name) => join(folder, name))
      writeFileSync(cut, readFileSync(classic).subarray(0, 20_000))
      writeFileSync(notes, "no data")
      await open(page, cut, join(folder, "runs.npz"), notes)
      const messages = await page.textContent("#messages")
      for (const name of ["cut.nc", "<i>notes.txt", "objects"]) expect(messages).toContain(name)
      expect(await page.locator("#main optgroup").count()).toBe(3)
      expect((await traces(page))[0].y.slice(0, 4)).toEqual([0, 1, 4, 9])
      expect(await ticks(page)).toContain("2002-01")
      expect(await page.textContent("#plot .ytitle")).toBe(markup)
      expect(await page.textContent("#plot .gtitle")).toBe(`${markup} in runs.npz`)
      expect(await page.locator("main img, main b, #messages *").count()).toBe(0)
      await shoot(page, "npz")

      const drop = (name: string, bytes: Uint8Array) =>
        page.evaluate(([name, bytes]) => {
          const dataTransfer = new DataTransfer()
          dataTransfer.items.add(new File([Uint8Array.from(bytes)], name))
          document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }))
        }, [name, [...bytes]] as const).then(() => settled(page))
      await drop("region.npz", readFileSync(join(folder, "region.npz")))
      await choose(page, { longitudes: "-180 to 180" })
      const [region] = await traces(page)
      expect([region.x, region.z[1]]).toEqual([[-10, -5, 0, 5, 10], [1, 4, 7, 10, 13]])
      await shoot(page, "region")
      await drop("other.json", Buffer.from(`{"a":1}\n`))
      expect(await page.textContent("#messages")).toContain("other.json")
      expect(await page.locator("#journals *").count()).toBe(0)
      expect(await page.isVisible("#plot")).toBe(true)
      await drop("runs.jsonl", Buffer.from(journal))
      expect(await page.textContent("#messages")).toBe("")
      expect(await page.locator("#journals .js-plotly-plot").count()).toBeGreaterThan(0)
    }),
  120_000
)
