"""For each line with a number of runs, prints the milliseconds per run. The argument is the number of processes."""
import multiprocessing
import os
import random
import subprocess
import sys
import time

processes = int(sys.argv[1])


def run(value):
    pid = [str(random.randrange(2**31))] if processes > 1 else []
    parameters, output = (".".join([name, *pid]) for name in ("params.txt", "out.txt"))
    with open(parameters, "w") as file:
        file.write("".join(f"{number:.14e}\n" for number in (value, 1, 2)))
    subprocess.run(["./model", *pid], check=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    with open(output) as file:
        result = float(file.read())
    os.remove(parameters)
    os.remove(output)
    return result


if __name__ == "__main__":
    apply = multiprocessing.Pool(processes).map if processes > 1 else map
    for line in sys.stdin:
        values = range(int(line))
        start = time.perf_counter()
        results = list(apply(run, values))
        elapsed = time.perf_counter() - start
        assert results == [value * value + 5 for value in values]
        print(elapsed * 1000 / len(values), flush=True)
