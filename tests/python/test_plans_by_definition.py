"""Random plans against their definition: every design, every set of faults and every pair."""

import functools
import itertools
import math
import random

import networkx as nx
import pytest

import lockstep

SEEDS = range(250)


class Plan:
    """A design is a bit for each link. Lengths are whole and stretches quarters, so all sums are exact."""

    def __init__(self, seed):
        self.draw = draw = random.Random(seed)
        self.order = order = draw.randint(3, 6)
        self.graph = graph = nx.MultiDiGraph() if draw.random() < 0.2 else nx.MultiGraph()
        graph.add_nodes_from(range(order))
        has_existing = draw.random() < 0.3
        for link in range(draw.randint(4, 9)):
            graph.add_edge(*draw.sample(range(order), 2), link, length=draw.randint(0 if seed % 7 == 0 else 1, 6),
                           price=draw.randint(1, 9), exists=has_existing and draw.random() < 0.3)
        self.links = sorted(graph.edges(keys=True, data=True), key=lambda link: link[2])
        self.whole = 2**len(self.links) - 1
        self.existing = sum(data["exists"] << link for _, _, link, data in self.links)
        self.stretch, self.faults = draw.choice([1, 1.25, 1.5, 2, 3, 5]), draw.choice([0, 1, 1, 2])
        self.kind = draw.choice(["vertex", "vertex", "edge", "group"])
        self.has_prices = draw.random() < 0.5
        self.terms = {}
        if draw.random() < 0.6:
            self.terms["demands"] = [(*draw.sample(range(order), 2), draw.choice(
                [{}, {}, {"stretch": draw.choice([1, 1.5, 4])}, {"limit": 14}, {"stretch": 2, "limit": 12}]))
                for _ in range(draw.randint(1, 4))]
        if self.kind == "vertex" and draw.random() < 0.5:
            self.terms["reliable"] = draw.sample(range(order), draw.randint(1, order))
        if self.kind == "group" or draw.random() < 0.3:
            self.terms["risk_groups"] = {f"g{group}": [link[:2] for link in draw.sample(self.links, draw.randint(1, 3))]
                                         for group in range(draw.randint(1, 4))}

    def between(self, source, target):
        return sum(1 << link for link in self.graph.get_edge_data(source, target))

    def at(self, vertex):
        return sum(1 << link for *ends, link, _ in self.links if vertex in ends)

    def fault_sets(self, size, design=None):
        """Each as the links that it takes, and the vertices. Of single links, only those of `design` fail."""
        risks = [(functools.reduce(int.__or__, itertools.starmap(self.between, ends)), None)
                 for ends in self.terms.get("risk_groups", {}).values()]
        if self.kind == "vertex":
            risks += [(self.at(vertex), vertex) for vertex in set(self.graph) - set(self.terms.get("reliable", []))]
        if self.kind == "edge":
            risks += [(1 << link, None) for link in range(len(self.links)) if design is None or design >> link & 1]
        for chosen in itertools.combinations(risks, size):
            yield functools.reduce(int.__or__, (lost for lost, _ in chosen), 0), {vertex for _, vertex in chosen}

    @functools.cache
    def distances(self, design):
        paths = self.graph.edge_subgraph(link[:3] for link in self.links if design >> link[2] & 1)
        return {(source, target): distance for source, row in nx.all_pairs_dijkstra_path_length(paths, weight="length")
                for target, distance in row.items()}

    def pairs(self, failed):
        listed = self.terms.get("demands") or [(*pair, {}) for pair in itertools.permutations(self.graph, 2)]
        return [(pair[:2], pair[2]) for pair in listed if not failed & set(pair[:2])]

    def serves(self, design, stretch):
        for lost, failed in (each for size in range(self.faults + 1) for each in self.fault_sets(size)):
            in_graph, in_design = self.distances(self.whole & ~lost), self.distances(design & ~lost)
            for pair, own in self.pairs(failed):
                factor = own.get("stretch", None if own else stretch)
                most = min(own.get("limit", math.inf), factor * in_graph.get(pair, math.inf) if factor else math.inf)
                if in_design.get(pair, math.inf) > most * (1 + 1e-9):
                    return False
        return True

    def degree(self, design):
        return max((design & self.at(vertex)).bit_count() for vertex in self.graph)

    def objective(self, design):
        return sum(data["price"] if self.has_prices else 1
                   for _, _, link, data in self.links if (design & ~self.existing) >> link & 1)

    def designs(self):
        return [design for design in range(self.whole + 1) if design & self.existing == self.existing]

    def subgraph(self, design):
        return self.graph.edge_subgraph(link[:3] for link in self.links if design >> link[2] & 1).copy()

    def find(self, **more):
        found = lockstep.find_spanner(
            self.graph, self.stretch, "length", faults=self.faults, fault_kind=self.kind, keep="exists",
            cost="price" if self.has_prices else None, effort=0.02, **self.terms, **more)
        return found, sum(1 << link for _, _, link in found.graph.edges)


@pytest.mark.parametrize("algorithm", ["auto", "greedy"])
def test_designs_are_valid_and_bounds_hold(algorithm):
    outcomes = set()
    for seed in SEEDS:
        plan = Plan(seed)
        degree_limit = plan.draw.choice([None, None, 2, 3, 4])
        valid = [design for design in plan.designs() if plan.serves(design, plan.stretch)]
        within = [design for design in valid if plan.degree(design) <= (degree_limit or math.inf)]
        try:
            found, design = plan.find(algorithm=algorithm, degree_limit=degree_limit)
        except lockstep.InputError as error:
            assert not valid and "no design can keep" in str(error), seed
            outcomes.add("refused")
        except lockstep.UnverifiedSpanner as error:
            is_proved = "it is proved" in str(error)
            assert valid and not (within and (is_proved or algorithm == "auto")), seed
            outcomes.add("proved impossible" if is_proved else "not found")
        else:
            assert design in within and found.objective == plan.objective(design), seed
            optimum = min(map(plan.objective, within))
            assert found.lower_bound <= optimum + 1e-6, seed
            assert algorithm == "greedy" or found.objective == optimum, seed
            outcomes.add("optimal" if found.optimal else "valid")
    assert outcomes >= {"refused", "proved impossible", "optimal"}


def dense_plan(seed):
    """All pairs of some points, of which the search watches only a few. Some lengths are ties, zero or no distances."""
    draw = random.Random(seed)
    places = [(draw.randint(0, 30), draw.randint(0, 30)) for _ in range(draw.randint(26, 40))]
    noise = draw.choice([0, 0, 0.5])
    graph = nx.MultiGraph()
    pairs = list(itertools.combinations(range(len(places)), 2))
    for one, other in pairs + draw.sample(pairs, draw.choice([0, 30])):
        length = math.dist(places[one], places[other]) * (1 + noise * draw.random())
        graph.add_edge(one, other, length=length, price=draw.randint(0, 9), exists=draw.random() < 0.01)
    request = dict(faults=draw.randint(0, 2), fault_kind=draw.choice(["vertex", "edge"]))
    if request["fault_kind"] == "vertex" and draw.random() < 0.5:
        request["reliable"] = draw.sample(range(len(places)), 3)
    return graph, draw.choice([1.1, 1.5, 2, 4]), request, draw.choice([None, "price"])


def test_dense_designs_are_valid_and_no_worse_than_greedy():
    for seed in range(30):
        graph, stretch, request, cost = dense_plan(seed)
        found, greedy = (
            lockstep.find_spanner(graph, stretch, "length", keep="exists", cost=cost, **request, **more)
            for more in (dict(effort=0.01, lower_bound=False), dict(algorithm="greedy")))
        assert lockstep.verify(graph, found.graph, stretch, "length", **request).valid, seed
        assert sum(price if cost else 1 for *_, price in found.graph.edges(data="price")) <= sum(
            price if cost else 1 for *_, price in greedy.graph.edges(data="price")), seed


def test_the_check_agrees_with_the_definition():
    verdicts = []
    for seed in SEEDS:
        plan = Plan(seed)
        for _ in range(4):
            design = plan.draw.randint(1, plan.whole) | plan.draw.randint(0, plan.whole)
            degree_limit = plan.draw.choice([None, None, 3])
            verdict = lockstep.verify(plan.graph, plan.subgraph(design), plan.stretch, "length", faults=plan.faults,
                                      fault_kind=plan.kind, degree_limit=degree_limit, **plan.terms)
            verdicts.append(plan.serves(design, plan.stretch) and plan.degree(design) <= (degree_limit or math.inf))
            assert verdict.valid is verdicts[-1], seed
    assert 0.2 < sum(verdicts) / len(verdicts) < 0.8


def test_a_budget_gets_the_least_stretch():
    found_any = 0
    for seed in SEEDS[::2]:
        plan = Plan(seed)
        if "demands" in plan.terms:
            plan.terms["demands"] = [(*plan.terms["demands"][0][:2], {}), *plan.terms["demands"][1:]]
        if not plan.serves(plan.whole, 1):
            continue
        budget = plan.draw.randint(plan.objective(plan.whole) // 3, plan.objective(plan.whole))
        affordable = [design for design in plan.designs() if plan.objective(design) <= budget]
        try:
            found, design = plan.find(budget=budget)
        except lockstep.UnverifiedSpanner:
            assert not any(plan.serves(design, 1000) for design in affordable), seed
            continue
        found_any += 1
        assert design in affordable and plan.serves(design, found.stretch), seed
        assert found.stretch == 1 or not any(plan.serves(other, found.stretch / 1.01) for other in affordable), seed
        assert found.lower_bound is None and found.curve == sorted(found.curve)
    assert found_any > 40


def test_an_audit_agrees_with_the_definition():
    for seed in SEEDS:
        plan = Plan(seed)
        is_alone = seed % 2 == 0
        design = plan.whole if is_alone else plan.draw.randint(1, plan.whole) | plan.draw.randint(0, plan.whole)
        audit = lockstep.audit(plan.graph, None if is_alone else plan.subgraph(design), "length", faults=plan.faults,
                               fault_kind=plan.kind, **plan.terms)
        for damage in audit.vertices:
            [failed] = damage.failed_vertices
            best = plan.distances(plan.whole if is_alone else plan.whole & ~plan.at(failed))
            cut = {pair if plan.graph.is_directed() else frozenset(pair) for pair, _ in plan.pairs({failed})
                   if pair in best and pair not in plan.distances(design & ~plan.at(failed))}
            assert damage.pairs_cut == len(cut), seed
        for size, level in enumerate(audit.levels):
            worst = []
            for lost, failed in plan.fault_sets(size, design):
                best = plan.distances(plan.whole if is_alone else plan.whole & ~lost)
                own = plan.distances(design & ~lost)
                joined = [pair for pair, _ in plan.pairs(failed) if pair in best]
                worst.append(None if any(pair not in own for pair in joined) else max(
                    [1] + [own[pair] / best[pair] if best[pair] else math.inf for pair in joined if own[pair]]))
            assert (level.sets, level.disconnecting) == (len(worst), worst.count(None)), seed
            assert (level.worst and level.worst.stretch) == pytest.approx(max(filter(None, worst), default=None)), seed
