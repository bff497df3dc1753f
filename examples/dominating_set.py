import math

import lockstep


def cover_padded(cluster):
    """A centre's job: the least weights that cover the members whose neighbours are all here."""
    lp = lockstep.CoveringLp()
    for member, padded in cluster.values.items():
        if padded:
            lp.require(cluster.closed_neighbourhood(member))
    return lp.solve().x


def iteration(node, clustering):
    cluster = yield from lockstep.decompose(node, clustering)
    answer = yield from lockstep.solve_at_centre(node, cluster, cover_padded, cluster.padded)
    return answer.value or 0


@lockstep.program(checker="dominating set")
def dominate(node):
    clustering = lockstep.Clustering(node.n)
    x = yield from lockstep.repeat(node, 20, clustering.rounds_to_solve, iteration, clustering, schedule="parallel")
    drawn = node.stream("round").uniform() < sum(x) / len(x) * math.log(node.max_degree + 1)
    if drawn:
        node.broadcast(True)
    covered = yield
    in_set = drawn or not covered
    node.report("set_size", in_set)
    return in_set


run = lockstep.run("delaunay:n=500", dominate, knows_max_degree=True)
print(run.valid, run.rounds, run.summary["metrics"])
