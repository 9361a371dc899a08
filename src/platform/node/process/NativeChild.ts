import { Socket } from "node:net"
import { constants } from "node:os"
import { type Libc, SYS_PIDFD_OPEN } from "./libc.ts"
import type { Poller } from "./Poller.ts"
import type { Spawned } from "./Spawner.ts"

/** An exit code, or the name of the signal that killed the process. */
export type Ending = number | string

const NO_HANG = 1
const F_SETFL = 4
const O_NONBLOCK = 0o4000
const POLL_MILLIS = 10
/** Enough to empty a pipe of the largest size, and few enough that an endless writer cannot hold the event loop. */
const READS_AT_ONCE = 16

const status = new Int32Array(new ArrayBuffer(4))
const buffer = new Uint8Array(65_536)

const endingOf = (waitStatus: number): Ending => {
  const signal = waitStatus & 0x7f
  if (signal === 0) return (waitStatus >> 8) & 0xff
  return Object.entries(constants.signals).find(([, number]) => number === signal)?.[0] ?? `SIG${signal}`
}

/** A process that `Spawner` started: its end, its signals and its pipes. */
export class NativeChild {
  ending: Ending | undefined
  readonly pid: number
  private readonly pipes: Array<number | undefined>
  private readonly sockets: Array<Socket | undefined> = []
  private readonly readers: Array<() => void> = []
  private readonly stopWatching: () => void
  private waiters: Array<(ending: Ending) => void> = []

  constructor(private readonly libc: Libc, private readonly poller: Poller, { pid, pipes }: Spawned) {
    this.pid = pid
    this.pipes = [...pipes]
    const fd = libc.syscall(SYS_PIDFD_OPEN, pid, 0)
    this.stopWatching = () => poller.close(fd)
    if (fd >= 0 && poller.watch(fd, () => this.reap())) return
    // Out of descriptors, with the process already running.
    if (fd >= 0) libc.close(fd)
    const timer = setInterval(() => this.reap(), POLL_MILLIS)
    this.stopWatching = () => clearInterval(timer)
  }

  onEnd(waiter: (ending: Ending) => void): void {
    if (this.ending === undefined) this.waiters.push(waiter)
    else waiter(this.ending)
  }

  /** Whether anyone was left in the process group. */
  signalGroup(signal: string): boolean {
    const number = constants.signals[signal as NodeJS.Signals]
    return number !== undefined && this.libc.kill(-this.pid, number) === 0
  }

  /** Hands over a pipe's data as it comes. The chunk is only valid during the call. */
  listen(stream: 1 | 2, onData: (chunk: Uint8Array) => void): void {
    const fd = this.pipes[stream]
    if (fd === undefined) return
    const { libc, poller } = this
    const read = (): void => {
      for (let reads = 0; reads < READS_AT_ONCE && this.pipes[stream] === fd; reads++) {
        const count = libc.read(fd, buffer, buffer.length)
        if (count > 0) onData(buffer.subarray(0, count))
        else if (count < 0) return
        else this.closePipe(stream)
      }
    }
    libc.setStatusFlags(fd, F_SETFL, O_NONBLOCK)
    this.readers.push(read)
    if (!poller.watch(fd, read)) this.socket(stream)?.on("data", onData)
  }

  get hasOpenOutput(): boolean {
    return this.pipes[1] !== undefined || this.pipes[2] !== undefined || this.sockets.some((open) => open?.readable)
  }

  /** A pipe as a Node stream, made on first use because that is slow. */
  socket(stream: 0 | 1 | 2): Socket | undefined {
    const fd = this.pipes[stream]
    if (fd !== undefined) {
      this.pipes[stream] = undefined
      // Errors reach whoever uses the stream; without a listener, one that comes later would end this process.
      this.sockets[stream] = new Socket({ fd, readable: stream !== 0, writable: stream === 0 }).on("error", () => {})
    }
    return this.sockets[stream]
  }

  closePipes(): void {
    for (let stream = 0; stream < 3; stream++) this.closePipe(stream)
    for (const socket of this.sockets) socket?.destroy()
  }

  private closePipe(stream: number): void {
    const fd = this.pipes[stream]
    this.pipes[stream] = undefined
    if (fd !== undefined) this.poller.close(fd)
  }

  /** Sets `ending` if the process has ended. */
  reap(): void {
    if (this.ending !== undefined) return
    const reaped = this.libc.waitpid(this.pid, status, NO_HANG)
    if (reaped === 0) return
    // Native code that collects every child can take the status away. That must not pass for success.
    const ending = reaped < 0 ? "UNKNOWN" : endingOf(status[0])
    this.stopWatching()
    for (const read of this.readers) read()
    this.ending = ending
    // koffi calls back outside Node's callback scope, where promises and async contexts do not run.
    setImmediate(() => this.waiters.splice(0).forEach((waiter) => waiter(ending)))
  }
}
