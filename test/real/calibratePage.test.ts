import { afterAll, beforeAll, describe, expect, it } from "@effect/vitest"
import { Either } from "effect"
import { parseJournal } from "effect-partialwrap"
import { readFileSync } from "node:fs"
import { join } from "node:path"
import type { Page } from "playwright-core"
import { serve } from "../../examples/viewer/build.mjs"
import { withPage } from "./browser.ts"

let server: { url: string; close: () => Promise<void> }
beforeAll(async () => void (server = await serve()))
afterAll(() => server.close())

const onPage = (name: string, use: (page: Page) => Promise<void>) =>
  withPage(async (page) => {
    const errors: Array<string> = []
    page.on("pageerror", (error) => errors.push(error.message))
    await page.goto(`${server.url}${name}.html`)
    await use(page)
    expect(errors).toEqual([])
  })

/** Set SCREENSHOTS to a folder to look at the pages. */
const screenshot = async (page: Page, name: string) => {
  const folder = process.env.SCREENSHOTS
  if (folder !== undefined) await page.screenshot({ path: join(folder, `${name}.png`), fullPage: true })
}

type Traces = Record<string, { x: Array<number>; y: Array<number> }>

const traces = (page: Page, selector: string, nth = 0): Promise<Traces> =>
  page.locator(selector).nth(nth).evaluate((plot) => {
    const { data } = plot as unknown as { data: Array<{ name: string } & Traces[string]> }
    return Object.fromEntries(data.map(({ name, x, y }) => [name, { x, y }]))
  })

const downloadedRuns = async (page: Page) => {
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")])
  const text = readFileSync(await download.path(), "utf8")
  return { text, runs: Either.getOrThrow(parseJournal(text)).runs }
}

const untilStatus = (page: Page, hasText: string) => page.locator("#status", { hasText }).waitFor({ timeout: 120_000 })

const drop = (page: Page, name: string, text: string) =>
  page.setInputFiles("#files", { name, mimeType: "text/plain", buffer: Buffer.from(text) })

const journalOf = (runs: Array<object>) =>
  [{ format: "effect-partialwrap-journal", version: 1, identity: "test" }, ...runs]
    .map((line) => `${JSON.stringify(line)}\n`).join("")

describe("the calibration page", () => {
  it("repaints during a search that never waits, finds the true parameters, and gives a journal for the viewer", () =>
    onPage("calibrate", async (page) => {
      await page.selectOption("#pace", "0")
      const painted = await page.evaluateHandle(() => {
        const seen = new Set<string | null>()
        const look = () => {
          seen.add(document.querySelector("#progress")!.textContent)
          requestAnimationFrame(look)
        }
        look()
        return seen
      })
      await page.click("#start")
      await untilStatus(page, "Finished")
      await screenshot(page, "calibrate")

      const { runs, text } = await downloadedRuns(page)
      const counts = (await painted.evaluate((seen) => [...seen])).map((line) => parseInt(line!))
      expect(counts.filter((count) => count > 0 && count < runs.length)).not.toEqual([])

      const column = async (nth: number) =>
        (await page.locator(`#parameters td:nth-child(${nth})`).allTextContents()).map(Number)
      const [truth, found] = [await column(3), await column(4)]
      expect(found).toHaveLength(4)
      found.forEach((value, index) => expect(Math.abs(value / truth[index] - 1)).toBeLessThan(0.15))

      const lowest = Math.min(...runs.map(({ result }) => Either.getOrElse(result, () => Infinity) as number))
      expect((await traces(page, "#convergence"))["best so far"].y.at(-1)).toBe(lowest)
      const { "best run": fit, "synthetic observations": observed } = await traces(page, "#fit")
      const misfit = Math.hypot(...fit.y.map((flow, day) => flow - observed.y[day])) / Math.sqrt(fit.y.length)
      expect(misfit).toBeCloseTo(lowest, 10)

      await page.goto(`${server.url}index.html`)
      await drop(page, "surrogate.jsonl", text)
      await page.locator("#journals .js-plotly-plot").nth(4).waitFor()
      await screenshot(page, "journal")
      const shown = await traces(page, "#journals .plot")
      expect(shown["best so far"].y.at(-1)).toBe(lowest)
      expect(shown.failed.x.length).toBeGreaterThan(0)
      expect(shown.failed.x).toEqual(runs.flatMap(({ result }, run) => Either.isLeft(result) ? [run + 1] : []))
    }))

  it("stops, keeps its runs while another method is chosen, and resumes without repeating one", () =>
    onPage("calibrate", async (page) => {
      await page.selectOption("#method", "cmaEs")
      await page.selectOption("#pace", "100")
      await page.click("#start")
      await page.waitForFunction(() => parseInt(document.querySelector("#progress")!.textContent!) >= 5)
      await page.click("#stop")
      await untilStatus(page, "Stopped")
      await screenshot(page, "stopped")
      const stopped = await downloadedRuns(page)
      expect(stopped.runs.length).toBeGreaterThanOrEqual(5)
      expect(await page.textContent("#progress")).toMatch(new RegExp(`^${stopped.runs.length} runs`))

      await page.selectOption("#method", "bfgs")
      expect(await page.isDisabled("#download")).toBe(true)
      await page.selectOption("#method", "cmaEs")
      await page.selectOption("#pace", "0")
      await page.getByRole("button", { name: "Resume" }).click()
      await untilStatus(page, "Finished")
      const { runs, text } = await downloadedRuns(page)
      expect(text.startsWith(stopped.text)).toBe(true)
      expect(runs.length).toBeGreaterThan(stopped.runs.length)
      expect(new Set(runs.map(({ x }) => x.join())).size).toBe(runs.length)
    }))
})

describe("the journal view", () => {
  it("scores series and the fields of records, and keeps names as text", () =>
    onPage("index", async (page) => {
      const field = "<b>nse</b> &amp; %{x}"
      await drop(
        page,
        "<i>a</i>.jsonl",
        journalOf([
          { x: [1, 10], failure: { tag: "RunFailed", message: "<img src=x>" } },
          { x: [2, 20], result: { note: "a", fit: { [field]: 0.5 }, residuals: [3, 4] } },
          { x: [3, 30], result: { note: "b", fit: { [field]: 0.9 }, residuals: { $Float64Array: [1, "NaN"] } } },
          { x: [4, 40], result: { note: "c", fit: { [field]: -2 }, residuals: { $Float64Array: [1, 2] } } }
        ]) + `{"x":[5,`
      )
      const view = page.locator("#journals")
      await view.locator(".js-plotly-plot").nth(2).waitFor()
      expect(await view.locator("[name=score] option").allTextContents())
        .toEqual([`fit.${field}`, "sum of squares of residuals"])
      expect(await view.locator("h2").textContent()).toBe("<i>a</i>.jsonl")
      expect(await view.locator(".ytitle").first().textContent()).toBe(`fit.${field}`)
      expect(await view.locator("b, i, img").count()).toBe(0)

      await view.locator("[name=goal]").selectOption("highest")
      expect((await traces(page, "#journals .plot"))["best so far"]).toEqual({ x: [2, 3, 4], y: [0.5, 0.9, 0.9] })
      await screenshot(page, "records")

      await view.locator("[name=goal]").selectOption("lowest")
      await view.locator("[name=score]").selectOption({ index: 1 })
      expect(await traces(page, "#journals .plot", 2)).toMatchObject({
        run: { x: [20, 40], y: [25, 5] },
        best: { x: [40], y: [5] },
        failed: { x: [10, 30] }
      })
      expect(await view.getByRole("status").textContent()).toBe(
        "4 runs, 1 failed. 1 without a finite score is drawn as failed. The best is run 4, with 5. " +
          "An incomplete last line was left out."
      )
    }))

  it("says what is wrong with a journal, and shows one of failures only or of very many runs", () =>
    onPage("index", async (page) => {
      const refusals = [
        ["empty.jsonl", [], /empty\.jsonl.*no runs/],
        ["words.jsonl", [{ x: [1], result: "high" }], /words\.jsonl.*finite number/],
        ["damaged.jsonl", [{ x: [1] }, { x: [2], result: 1 }], /damaged\.jsonl.*either a result or a failure/]
      ] as const
      for (const [name, runs, hasText] of refusals) {
        await drop(page, name, journalOf([...runs]))
        await page.locator("#messages", { hasText }).waitFor()
        expect((await page.textContent("#messages"))!.split(name)).toHaveLength(2)
      }
      expect(await page.locator("#journals .plot").count()).toBe(0)

      await drop(page, "failed.jsonl", journalOf([{ x: [1], failure: { tag: "RunFailed", message: "exit code 2" } }]))
      await page.getByText("1 run, 1 failed.").waitFor()

      const many = Array.from({ length: 20_000 }, (_, run) => ({ x: [run], result: [run - 12_346, 1] }))
      await drop(page, "many.jsonl", journalOf(many))
      await page.getByText("The best is run 12347, with 1.").waitFor()
      await screenshot(page, "many")
    }))
})
