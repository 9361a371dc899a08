import { build } from "esbuild"
import { chromium, type Page } from "playwright-core"
import { projectRoot, requireProgram } from "./support.ts"

/** Lends a blank page of headless Chromium. */
export const withPage = async <A>(use: (page: Page) => Promise<A>) => {
  const browser = await chromium.launch({
    executablePath: requireProgram("chromium"),
    args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
  })
  try {
    return await use(await browser.newPage())
  } finally {
    await browser.close()
  }
}

/** Bundles a module for browsers, which fails on any `node:` import, and awaits its default export in Chromium. */
export const runInBrowser = async (source: string): Promise<unknown> => {
  const { outputFiles } = await build({
    stdin: { contents: source, loader: "ts", resolveDir: projectRoot },
    bundle: true,
    platform: "browser",
    globalName: "bundled",
    write: false
  })
  return withPage(async (page) => {
    await page.addScriptTag({ content: outputFiles[0].text })
    return page.evaluate("bundled.default")
  })
}
