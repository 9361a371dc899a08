import { showControls } from "./controls.ts"
import { figureOf } from "./figures.ts"
import { draw } from "./plot.ts"
import { openSource, type Source } from "./sources.ts"
import { defaultView, firstName, type View } from "./View.ts"

const byId = <A extends HTMLElement>(id: string) => document.getElementById(id) as A
const reasonOf = (error: unknown) => error instanceof Error ? error.message : String(error)

const sources: Array<Source> = []
/** Copies of what was opened, for new windows: the files on disk may change meanwhile. */
const opened: Array<File> = []
let current: View | undefined

/** Opening and drawing take turns. `aria-busy` tells when all is done. */
let queue = Promise.resolve()
const enqueue = (job: () => Promise<void>) => {
  document.body.ariaBusy = "true"
  const last = queue = queue.then(job).catch((error) => byId("messages").append(reasonOf(error))).then(() => {
    if (queue === last) document.body.ariaBusy = "false"
  })
}

const show = (view: View, controlsFit = false) => {
  current = view
  byId("data").hidden = false
  if (!controlsFit) showControls(byId("controls"), sources, view, show)
  enqueue(async () => {
    if (view !== current) return
    byId("readout").textContent = ""
    document.title = `${view.main.name} in ${sources[view.main.file].name}`
    try {
      const figure = await figureOf(sources, view)
      byId("problem").textContent = figure.note ?? ""
      byId("plot").hidden = false
      await draw(byId("plot"), figure, byId("readout"))
    } catch (error) {
      // The old plot would be taken for the new choice.
      byId("plot").hidden = true
      byId("problem").textContent = reasonOf(error)
    }
  })
}

const isJournal = (name: string, bytes: Uint8Array) =>
  /\.(jsonl|ndjson|journal)$/i.test(name) || new TextDecoder().decode(bytes.subarray(0, 64)).trimStart().startsWith("{")

const freeName = (name: string) => {
  let free = name
  for (let count = 2; sources.some((source) => source.name === free); count++) free = `${name} (${count})`
  return free
}

const openOne = async (file: File) => {
  if (file.size >= 2 ** 31) throw new Error("The viewer holds files in memory, up to 2 GiB each. Cut out a part first.")
  const bytes = new Uint8Array(await file.arrayBuffer())
  if (isJournal(file.name, bytes)) {
    const section = byId("journals").appendChild(document.createElement("section"))
    try {
      await (await import("./journal.ts")).showJournal(section, file.name, bytes)
      section.scrollIntoView({ block: "nearest" })
    } catch (error) {
      section.remove()
      throw error
    }
  } else {
    const source = await openSource(freeName(file.name), bytes)
    sources.push(source)
    for (const item of source.skipped) byId("messages").append(`Left out of ${file.name}: ${item}\n`)
  }
  opened.push(new File([bytes], file.name))
}

const openAll = (files: ReadonlyArray<File>, view?: View) =>
  enqueue(async () => {
    byId("messages").replaceChildren()
    const first = sources.length
    for (const file of files) {
      await openOne(file).catch((error) => {
        const reason = reasonOf(error)
        byId("messages").append(`${reason.includes(file.name) ? "" : `Cannot open ${file.name}: `}${reason}\n`)
      })
    }
    byId("empty").hidden = opened.length > 0
    byId<HTMLButtonElement>("clone").disabled = opened.length === 0
    if (sources.length > first) show(view ?? defaultView(sources, first, firstName(sources[first])))
  })

const chooser = byId<HTMLInputElement>("files")
byId("open").onclick = () => chooser.click()
chooser.onchange = () => {
  openAll([...chooser.files ?? []])
  chooser.value = ""
}
addEventListener("dragover", (event) => {
  event.preventDefault()
  document.body.classList.add("dragging")
})
addEventListener("dragleave", () => document.body.classList.remove("dragging"))
addEventListener("drop", (event) => {
  event.preventDefault()
  document.body.classList.remove("dragging")
  openAll([...event.dataTransfer?.files ?? []])
})

// A new window asks its opener for the files and the view, and is on its own from then on.
const clones = new WeakSet<MessageEventSource>()
byId("clone").onclick = () => {
  const clone = open(location.href, "_blank", `width=${innerWidth},height=${innerHeight}`)
  if (clone === null) byId("messages").append("The browser blocked the new window. Allow pop-ups for this page.\n")
  else clones.add(clone)
}
addEventListener("message", ({ data, origin, source }) => {
  if (origin !== location.origin || source === null) return
  if (clones.has(source)) source.postMessage({ files: opened, view: current }, { targetOrigin: origin })
  else if (source === opener && Array.isArray(data?.files)) openAll(data.files, data.view)
})
opener?.postMessage("ready", location.origin)
