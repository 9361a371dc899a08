"""Runs a scipy optimiser for each request on stdin. It prints each vector and reads its value; null ends the search."""
import json
import sys
import warnings

import numpy
from scipy import optimize

warnings.simplefilter("ignore")


class Ended(Exception):
    pass


def ask(x):
    print(json.dumps(list(x)), flush=True)
    answer = json.loads(sys.stdin.readline())
    if answer is None:
        raise Ended
    return numpy.array(answer) if isinstance(answer, list) else answer


def search(method, lower, upper, x0, seed):
    bounds = list(zip(lower, upper))
    if method == "least_squares":
        optimize.least_squares(ask, x0, bounds=(lower, upper))
    elif method in ("differential_evolution", "dual_annealing"):
        getattr(optimize, method)(ask, bounds, seed=seed)
    else:
        optimize.minimize(ask, x0, method=method, bounds=bounds, options={"scale": True} if method == "COBYQA" else {})


while request := sys.stdin.readline():
    try:
        search(**json.loads(request))
        print('"ended"', flush=True)
    except Ended:
        print('"ended"', flush=True)
    except ValueError as error:
        if "Unknown solver" not in str(error):
            raise
        print('"unavailable"', flush=True)
