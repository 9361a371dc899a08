import { MessageChannel, receiveMessageOnPort, Worker } from "node:worker_threads"
import { WATCHDOG_LAUNCH } from "../process/watchdog.ts"
import type { BlockingLoop } from "./BlockingLoop.ts"
import { type Order, type Report, WORKER_SOURCE } from "./workerSource.ts"

const START_MILLIS = 30_000

/** Opens a line to the worker for one process. The order `release` closes it. */
export type Connect = (onReport: (report: Report) => void) => (order: Order) => void

/** Starts the thread that runs processes while this one is blocked. Throws if it cannot. */
export const startProcessWorker = (loop: BlockingLoop): Connect => {
  const { port1: port, port2 } = new MessageChannel()
  const workerData = { bell: loop.bell, port: port2, watchdogLaunch: WATCHDOG_LAUNCH }
  const worker = new Worker(WORKER_SOURCE, { eval: true, execArgv: [], workerData, transferList: [port2] })
  worker.unref()
  if (Atomics.wait(loop.bell, 0, 0, START_MILLIS) === "timed-out") {
    void worker.on("error", () => {}).terminate()
    throw new Error("toSyncFunction needs a worker thread, which did not start here. Use toPromiseFunction.")
  }

  const listeners = new Map<number, (report: Report) => void>()
  loop.poll = () => {
    const report: Report & { id: number } | undefined = receiveMessageOnPort(port)?.message
    if (report !== undefined) listeners.get(report.id)?.(report)
    return report !== undefined
  }
  let lastId = 0
  return (onReport) => {
    const id = ++lastId
    listeners.set(id, onReport)
    return (order) => {
      if (order.type === "release") listeners.delete(id)
      port.postMessage({ id, ...order })
    }
  }
}
