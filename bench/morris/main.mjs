// Choosing 30 of 900 trajectories for 100 parameters, against scipy's cdist on each pair, in CPU time.
// The baseline would take minutes, so it is timed on the first 2,000 of the 404,550 pairs, which all cost the same.
// Its own choice among the distances is not counted, while ours includes drawing the candidates and the points.
import { sampleMorris } from "effect-partialwrap/screening"
import { writeFileSync } from "node:fs"
import { join } from "node:path"
import { contestant, interleave, median, printMedians, python, ratio, scratchFolder, target } from "../support.mjs"

const [parameters, trajectories, candidates] = [100, 30, 900]
const bounds = { lower: Array(parameters).fill(0), upper: Array(parameters).fill(1) }
const file = join(scratchFolder(), "points.bin")
const scipy = contestant(python, [
  "-uc",
  `
import itertools, json, math, sys, time, numpy
from scipy.spatial.distance import cdist
for line in sys.stdin:
    task, file = json.loads(line)
    paths = numpy.fromfile(file).reshape(-1, ${parameters + 1}, ${parameters})
    start = time.process_time()
    distances = [cdist(a, b).sum() for a, b in itertools.islice(itertools.combinations(paths, 2), 2000)]
    each = (time.process_time() - start) / len(distances)
    print(1000 * each * math.comb(${candidates}, 2) if task == "time" else numpy.linalg.norm(distances))
`
])
const ask = (task, options) => {
  writeFileSync(file, Float64Array.from(sampleMorris({ ...bounds, ...options }).points.flat()))
  return scipy.ask(JSON.stringify([task, file]))
}

const samples = await interleave(
  {
    "cdist on each pair, scaled up": () => ask("time", { trajectories: 64, candidates: 64 }),
    sampleMorris: () => {
      const start = process.cpuUsage()
      sampleMorris({ ...bounds, trajectories, candidates })
      const { system, user } = process.cpuUsage(start)
      return (system + user) / 1000
    }
  },
  { rounds: 3, warmUp: 0 }
)
printMedians(samples, "ms")
target("Times faster than cdist", ratio(samples["cdist on each pair, scaled up"], samples.sampleMorris), {
  atLeast: 20
})

// Speed counts only if the choice is good. scipy measures the spread, against that of designs that were not chosen.
const unchosen = []
for (let seed = 1; seed <= 5; seed++) {
  unchosen.push(await ask("spread", { trajectories, candidates: trajectories, seed }))
}
const gain = await ask("spread", { trajectories, candidates }) / median(unchosen) - 1
target("Spread above that of random trajectories, %", 100 * gain, { atLeast: 1 })
scipy.end()
