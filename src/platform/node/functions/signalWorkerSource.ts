/** The places of the numbers that the two threads share. */
export const SLOT = { state: 0, answers: 1, signal: 2, isRepeated: 3 } as const

/** The worker listens in all states but the first. Both threads change the state, always by compare-and-exchange. */
export const STATE = { deaf: 0, idle: 1, running: 2, signalled: 3 } as const

/**
 * Listens for signals while the main thread is blocked. Node gives workers no signals, but up to version 22 it has the
 * handle that `process.on` uses; Deno has a function for it. Elsewhere this worker listens to nothing.
 * It is text, so that no bundler or loader can lose or rewrite it.
 */
export const SIGNAL_WORKER_SOURCE: string = `
const { writeSync } = require("node:fs")
const { constants } = require("node:os")
const { parentPort, workerData: { echoMillis, hangMillis, hangNotice, lingerMillis, shared } } = require("node:worker_threads")
const stops = []
let linger, hang, firstAt
process.noDeprecation = true

const change = (from, to) => Atomics.compareExchange(shared, ${SLOT.state}, from, to) === from

const listenTo = (name) => {
  const listener = () => onSignal(name)
  if (globalThis.Deno) {
    Deno.addSignalListener(name, listener)
    return () => Deno.removeSignalListener(name, listener)
  }
  const handle = new (process.binding("signal_wrap").Signal)()
  handle.onsignal = listener
  handle.start(constants.signals[name])
  return () => handle.close()
}

const stopListening = () => {
  clearInterval(linger)
  for (const stop of stops.splice(0)) stop()
}

const endBy = (signal) => {
  stopListening()
  process.kill(process.pid, signal)
}

const onRepeat = () => {
  Atomics.store(shared, ${SLOT.isRepeated}, 1)
  hang ??= setTimeout(() => {
    stopListening()
    try {
      writeSync(2, hangNotice + "\\n")
    } catch {}
  }, hangMillis)
}

const onSignal = (name) => {
  if (firstAt !== undefined) return void (performance.now() - firstAt > echoMillis && onRepeat())
  Atomics.store(shared, ${SLOT.signal}, constants.signals[name])
  while (!change(${STATE.running}, ${STATE.signalled})) {
    if (change(${STATE.idle}, ${STATE.deaf}) || change(${STATE.deaf}, ${STATE.deaf})) return endBy(name)
  }
  firstAt = performance.now()
}

const listen = (names) => {
  stopListening()
  try {
    for (const name of names) stops.push(listenTo(name))
  } catch {}
  // Right after the event loop has looked for signals, since one that arrives as listening stops is lost.
  const stopIfIdle = () => setImmediate(() => change(${STATE.idle}, ${STATE.deaf}) && stopListening())
  linger = setInterval(stopIfIdle, lingerMillis)
  Atomics.add(shared, ${SLOT.answers}, 1)
  Atomics.notify(shared, ${SLOT.answers})
}

parentPort.on("message", (order) => order === "end" ? endBy(Atomics.load(shared, ${SLOT.signal})) : listen(order))
`
