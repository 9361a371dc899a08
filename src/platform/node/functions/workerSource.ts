export type OutputName = "stdout" | "stderr"

/** What the worker is asked to do with a process. */
export type Order =
  | {
    readonly type: "start"
    readonly file: string
    readonly args: ReadonlyArray<string>
    readonly options: object
    readonly runId: string
  }
  | { readonly type: "more"; readonly name: OutputName }
  | { readonly type: "killWith"; readonly program: string; readonly args: ReadonlyArray<string> }
  | { readonly type: "write"; readonly bytes: ArrayBuffer }
  | { readonly type: "endInput" | "look" | "release" }

/** What it tells of one. Bytes travel as buffers, because Deno posts a typed array a hundred times slower. */
export type Report =
  | { readonly type: "started"; readonly pid: number; readonly gate: Int32Array | undefined }
  | { readonly type: "failed"; readonly error: { readonly message: string } }
  | { readonly type: "output"; readonly name: OutputName; readonly bytes: ArrayBuffer }
  | { readonly type: "closed"; readonly name: OutputName }
  | { readonly type: "written"; readonly error: string | undefined }
  | { readonly type: "looked" }
  | { readonly type: "exited"; readonly code: number | null; readonly signal: string | null }

/** Text, not a file or a function, so that no bundler or loader can lose or rewrite it. */
export const WORKER_SOURCE = `
const { spawn, spawnSync } = require("node:child_process")
const { workerData: { bell, port, watchdogLaunch } } = require("node:worker_threads")
const children = new Map()
let watchdog

const ignore = () => {}
const ring = () => {
  Atomics.add(bell, 0, 1)
  Atomics.notify(bell, 0)
}
const report = (id, message) => {
  port.postMessage({ id, ...message })
  ring()
}
const fail = (id, { code, errno, message, syscall }) =>
  report(id, { type: "failed", error: { code, errno, message, syscall } })

const startWatchdog = () => {
  const forget = () => watchdog = undefined
  return spawn(...watchdogLaunch).on("error", forget).stdio?.[3]?.on("error", forget).on("close", forget).resume()
}

const start = ({ args, file, id, options, runId }) => {
  if (options.detached) watchdog ??= startWatchdog()
  const child = spawn(file, args, options)
  child.on("error", (error) => fail(id, error))
  if (child.pid === undefined) return
  watchdog?.write("+" + child.pid + ":" + runId + "\\n")
  children.set(id, child)
  // On Windows this thread stands still until the other has the process in hand, so that its id cannot be freed.
  const gate = process.platform === "win32" ? new Int32Array(new SharedArrayBuffer(4)) : undefined
  report(id, { type: "started", pid: child.pid, gate })
  if (gate) Atomics.wait(gate, 0, 0)
  child.on("exit", (code, signal) => report(id, { type: "exited", code, signal }))
  child.stdin?.on("error", ignore)
  for (const name of ["stdout", "stderr"]) {
    const output = child[name]
    const closed = () => report(id, { type: "closed", name })
    if (!output) closed()
    // Paused until the chunk is taken, so that memory stays bounded.
    else output.on("end", closed).on("error", closed).on("data", (bytes) => {
      output.pause()
      report(id, { type: "output", name, bytes: new Uint8Array(bytes).buffer })
    })
  }
}

const obey = (order) => {
  const { id, type } = order
  if (type === "start") return start(order)
  const child = children.get(id)
  if (child === undefined) return
  if (type === "more") child[order.name].resume()
  if (type === "write") child.stdin.write(new Uint8Array(order.bytes), (error) => report(id, { type: "written", error: error?.message }))
  if (type === "killWith" && child.kill(0)) {
    spawnSync(order.program, order.args, { stdio: "ignore", windowsHide: true })
    child.kill()
  }
  if (type === "endInput") child.stdin?.end()
  // After a whole turn of this thread's event loop, in which an end and output that are waiting get reported.
  if (type === "look") setImmediate(() => setImmediate(() => report(id, { type: "looked" })))
  if (type === "release") {
    children.delete(id)
    watchdog?.write("-" + child.pid + "\\n")
    for (const pipe of [child.stdin, child.stdout, child.stderr]) pipe?.destroy()
  }
}

port.on("message", (order) => {
  try {
    obey(order)
  } catch (error) {
    fail(order.id, error)
  }
})
ring()
`
