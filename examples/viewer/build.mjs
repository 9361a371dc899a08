// Bundles the pages of this folder and serves them, as static files, to this machine only.
import { build, context } from "esbuild"
import console from "node:console"
import { existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import process from "node:process"
import { fileURLToPath } from "node:url"

const folder = fileURLToPath(new URL(".", import.meta.url))
const host = "127.0.0.1"

const pagesHere = () =>
  readdirSync(folder).filter((file) => file.endsWith(".html")).map((file) => file.slice(0, -".html".length))
    .filter((page) => existsSync(join(folder, `${page}.ts`)))

/**
 * Serves each `<page>.html` with its `<page>.ts` as the module `<page>.js`. Port 0 takes a free one.
 * @param {{ port?: number, pages?: Array<string> }} options
 * @returns {Promise<{ url: string, close: () => Promise<void> }>} `url` ends in a slash.
 */
export const serve = async ({ pages = pagesHere(), port = 0 } = {}) => {
  const outdir = mkdtempSync(join(tmpdir(), "viewer-"))
  const server = await context({})
  const close = async () => {
    await server.dispose()
    rmSync(outdir, { recursive: true, force: true })
  }
  try {
    await bundle(pages, outdir)
    const served = await server.serve({ host, port, servedir: outdir })
    return { url: `http://${host}:${served.port}/`, close }
  } catch (error) {
    await close()
    throw error
  }
}

const bundle = (pages, outdir) =>
  build({
    absWorkingDir: folder,
    entryPoints: ["style.css", ...pages.flatMap((page) => [`${page}.html`, `${page}.ts`])],
    loader: { ".html": "copy" },
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "browser",
    // h5wasm asks for these only under Node.
    external: ["node:*"],
    logLevel: "error",
    outdir
  })

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { close, url } = await serve({ port: Number(process.env.PORT ?? 0) })
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => close().finally(() => process.exit()))
  console.log(`The viewer is at ${url} (Ctrl+C stops it)`)
}
