import { openChildren, type OpenProcess, openProcess } from "./children.ts"
import { type Kernel, loadKernel } from "./kernel.ts"

/** JOBOBJECT_EXTENDED_LIMIT_INFORMATION, in bytes. */
const LIMITS = { kind: 9, size: 144, flags: 16 }
/** JOBOBJECT_BASIC_ACCOUNTING_INFORMATION. */
const ACCOUNTS = { kind: 1, size: 48, activeProcesses: 40 }

const KILL_ON_CLOSE = 0x2000
/** A crash ends the process, rather than waiting behind a dialogue. */
const DIE_ON_CRASH = 0x0400
const QUERY_AND_TERMINATE = 0x0004 | 0x0008
/** As from `taskkill`. */
const KILLED_EXIT_CODE = 1

const nameJob = (runId: string): string => `partialwrap-${runId}`

/**
 * A process and all its descendants, none of which can leave. Windows ends them when this process dies, however it
 * does. Node's own job holds only direct children, so it lets go of the model behind a `cmd /c`.
 */
export class JobObject {
  private constructor(private readonly kernel: Kernel, private readonly handle: number) {}

  /** The caller has a handle to the process, so that `pid` is still its own. `undefined` if no job can be had. */
  static around(pid: number, runId: string | undefined): JobObject | undefined {
    const kernel = loadKernel()
    const handle = kernel?.createJob(null, runId ? nameJob(runId) : null)
    if (kernel === undefined || !handle) return undefined
    const job = new JobObject(kernel, handle)
    const root = job.setLimits(KILL_ON_CLOSE | DIE_ON_CRASH) ? openProcess(kernel, pid) : undefined
    if (root !== undefined && job.enclose(root)) return job
    job.close()
    return undefined
  }

  /** The job of a run, as long as its driver lives. */
  static find(runId: string): JobObject | undefined {
    const kernel = loadKernel()
    const handle = kernel?.openJob(QUERY_AND_TERMINATE, 0, nameJob(runId))
    return kernel === undefined || !handle ? undefined : new JobObject(kernel, handle)
  }

  /** Whether any of the processes still runs. */
  get isActive(): boolean {
    const accounts = Buffer.alloc(ACCOUNTS.size)
    this.kernel.queryJob(this.handle, ACCOUNTS.kind, accounts, ACCOUNTS.size, null)
    return accounts.readUInt32LE(ACCOUNTS.activeProcesses) > 0
  }

  /** Has all the processes ended, which takes a moment. */
  terminate(): void {
    this.kernel.terminateJob(this.handle, KILLED_EXIT_CODE)
  }

  /** Gives up the job. Whatever still runs in it goes on. */
  close(): void {
    this.setLimits(DIE_ON_CRASH)
    this.kernel.close(this.handle)
  }

  private setLimits(flags: number): boolean {
    const limits = Buffer.alloc(LIMITS.size)
    limits.writeUInt32LE(flags, LIMITS.flags)
    return this.kernel.configureJob(this.handle, LIMITS.kind, limits, LIMITS.size) !== 0
  }

  private holds({ handle }: OpenProcess): boolean {
    const answer = Buffer.alloc(Int32Array.BYTES_PER_ELEMENT)
    return this.kernel.isInJob(handle, this.handle, answer) !== 0 && answer.readInt32LE() !== 0
  }

  /**
   * Node cannot start a process suspended, so it may already have children. Those are fetched in after it, and later
   * ones are born inside. Closes the handle, and says whether any process joined.
   */
  private enclose(member: OpenProcess): boolean {
    const { kernel } = this
    try {
      if (this.holds(member)) return true
      const hasJoined = kernel.assignToJob(this.handle, member.handle) !== 0
      const childrenJoined = openChildren(kernel, member).map((child) => this.enclose(child))
      return hasJoined || childrenJoined.includes(true)
    } finally {
      kernel.close(member.handle)
    }
  }
}
