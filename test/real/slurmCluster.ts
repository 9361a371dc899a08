import { type ChildProcess, execFileSync, spawn } from "node:child_process"
import { randomBytes } from "node:crypto"
import { chmodSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { type AddressInfo, createServer } from "node:net"
import { hostname, tmpdir, userInfo } from "node:os"
import { join } from "node:path"
import { setTimeout } from "node:timers/promises"
import { requireProgram } from "./support.ts"

const freePort = () =>
  new Promise<number>((resolve) => {
    const server = createServer().listen(0, "127.0.0.1", () => {
      const { port } = server.address() as AddressInfo
      server.close(() => resolve(port))
    })
  })

export const slurm = (program: string, ...args: Array<string>) =>
  execFileSync(program, args, { encoding: "utf8", stdio: "pipe" }).trim()

export const eventually = async (what: string, condition: () => boolean) => {
  for (let tries = 0; !condition(); tries++) {
    if (tries === 300) throw new Error(`Gave up waiting for ${what}`)
    await setTimeout(200)
  }
}

/**
 * A private cluster on loopback, with the nodes n1 and n2 in the partitions main and short.
 * `SLURM_CONF` points this process at it.
 */
export const makeCluster = () => {
  const folder = mkdtempSync(join(tmpdir(), "partialwrap-slurm-"))
  const daemons = new Map<string, ChildProcess>()
  const launch = (name: string, program: string, debianPackage: string, ...args: Array<string>) =>
    daemons.set(name, spawn(requireProgram(program, debianPackage), args, { stdio: "ignore" }))
  const stopDaemon = async (name: string, signal: NodeJS.Signals = "SIGKILL") => {
    const daemon = daemons.get(name)!
    daemon.kill(signal)
    await eventually(`${name} to end`, () => daemon.exitCode !== null || daemon.signalCode !== null)
  }

  const signalDaemon = (name: string, signal: NodeJS.Signals) => daemons.get(name)!.kill(signal)
  const startController = () => launch("controller", "slurmctld", "slurmctld", "-D")

  const start = async () => {
    requireProgram("sbatch", "slurm-client")
    if (userInfo().uid !== 0) throw new Error("The Slurm test starts slurmd, which needs root.")
    chmodSync(folder, 0o755)
    for (const name of ["state", "n1", "n2"]) mkdirSync(join(folder, name))
    writeFileSync(`${folder}/key`, randomBytes(128), { mode: 0o600 })
    writeFileSync(
      process.env.SLURM_CONF = `${folder}/slurm.conf`,
      `ClusterName=test
SlurmctldHost=${hostname().split(".")[0]}(127.0.0.1)
SlurmctldPort=${await freePort()}
SlurmUser=root
AuthInfo=socket=${folder}/socket
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/%n
SlurmctldPidFile=${folder}/ctld.pid
SlurmdPidFile=${folder}/%n.pid
SlurmctldLogFile=${folder}/ctld.log
SlurmdLogFile=${folder}/%n.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
DefMemPerCPU=100
MessageTimeout=4
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
MpiDefault=none
TmpFS=${folder}/%n
KillWait=2
NodeName=n1 NodeHostname=localhost NodeAddr=127.0.0.1 Port=${await freePort()} CPUs=2 RealMemory=1000
NodeName=n2 NodeHostname=localhost NodeAddr=127.0.0.1 Port=${await freePort()} CPUs=2 RealMemory=1000
PartitionName=main Nodes=n1,n2 Default=YES State=UP
PartitionName=short Nodes=n1,n2 MaxTime=1 MaxNodes=1 State=UP
`
    )
    const files = ["key", "pid", "log", "seed"].map((name) => `--${name}-file=${folder}/${name}`)
    launch("munge", "munged", "munge", "--foreground", `--socket=${folder}/socket`, ...files)
    await eventually("munged", () => existsSync(`${folder}/socket`))
    startController()
    for (const node of ["n1", "n2"]) launch(node, "slurmd", "slurmd", "-D", "-N", node)
    await eventually("two idle nodes", () => slurm("sinfo", "-h", "-o", "%D %t") === "2 idle")
  }

  const stop = async () => {
    for (const name of [...daemons.keys()].reverse()) await stopDaemon(name)
    delete process.env.SLURM_CONF
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 })
  }
  /** The id of a new allocation of the whole cluster. */
  const allocate = () => /allocation (\d+)/.exec(slurm("sh", "-c", "salloc --no-shell -N2 -n4 2>&1"))![1]
  return { allocate, folder, signalDaemon, start, startController, stop, stopDaemon }
}
