"""Size, power and coverage of the tests and intervals, by simulation at a nominal 5%."""
from collections import defaultdict

import numpy as np
from scipy.stats import norm

import harness

DATA = harness.ROOT / "specs/data"
METHODS = {"ARP": "arp", "Cox-Shi": "cox_shi", "Kitagawa": "kitagawa", "FSST": "fsst", "FSST, rule": "fsst(lambda: rule)"}
# Kwon and Roth (2024), Table 1, Panel A, from 500 replications.
PUBLISHED = {0: [0.038, 0.032, 0.030, 0.078, 0.070], 0.5: [0.196, 0.190, 0.116, 0.214, 0.194],
             1: [0.626, 0.632, 0.386, 0.620, 0.584]}
# Their Cox-Shi rates at t = 0, 0.5 and 1, by mediator and clusters: Table 1, Panels B to D, and Table 2.
PUBLISHED_CLUSTERED = {
    "grandmother": {40: [0.154, 0.206, 0.668], 80: [0.064, 0.340, 0.936], 200: [0.054, 0.776, 1]},
    "relationship": {40: [0.088, 0.228, 0.754], 80: [0.048, 0.314, 0.962], 200: [0.026, 0.542, 1]}}
HEAD = "data { counts n }\ninference { draws 300; seed SEED }\n"
random = np.random.default_rng(2024)


def replicate(plan, header, draw, replications):
    """For each result's name, an array of p-values and interval ends."""
    for i in range(replications):
        harness.write(f"sample{i}.csv", header + "\n" + "".join(",".join(map(str, row)) + "\n" for row in draw()))
    lines = harness.java("Replications.java", harness.write("validity.bracket", plan), harness.SCRATCH / "sample",
                         replications).out
    answers = defaultdict(list)
    for name, *numbers in map(str.split, lines.splitlines()):
        answers[name].append([float(number) for number in numbers])
    return {name: np.array(rows) for name, rows in answers.items()}


def multinomial(probabilities, sizes):
    def draw():
        counts = [random.multinomial(n, p.ravel() / p.sum()).reshape(p.shape) for p, n in zip(probabilities, sizes)]
        return [(*cell, n) for cell, n in np.ndenumerate(np.array(counts))]
    return draw


def rate(events):
    return f"{np.mean(events):.3f}"


def rejected(answers):
    failed = np.isnan(answers[:, 0]).sum()
    return rate(answers[:, 0] <= 0.05) + (f", {failed} failed" if failed else "")


def mediation_model(levels, outcomes):
    return (f"randomized treatment D in {{0, 1}}\nmediator M(D) in 0..{levels - 1}\n"
            f"outcome Y(D, M) in 0..{outcomes - 1}\nassume monotone: M(1) >= M(0)\n")


def mechanisms(counts, methods, replications):
    """Treated units come from the treated arm's distribution with chance t, else from the controls'."""
    plan = HEAD + mediation_model(*counts.shape[1:])
    plan += "".join(f"test t{i}: full_mediation(M) using {METHODS[name]}\n" for i, name in enumerate(methods))
    sizes = counts.sum(axis=(1, 2))
    control, treated = counts / sizes[:, None, None]
    for t in (0, 0.5, 1):
        answers = replicate(plan, "D,M,Y,n", multinomial([control, t * treated + (1 - t) * control], sizes), replications)
        yield t, [rejected(answers[f"t{i}"]) for i in range(len(methods))]


def table(name, columns, shape, dtype=int):
    rows = np.loadtxt(DATA / name, delimiter=",", skiprows=1)
    cells = rows[:, columns].astype(int)
    counts = np.zeros(shape, dtype=dtype)
    np.add.at(counts, tuple((cells - cells.min(axis=0)).T), rows[:, -1].astype(dtype))
    return counts


def therapy_clusters(mediator):
    """The control and the treated clusters' counts by mediator and outcome, without mothers whose mediator is blank.

    The counts are from Baranov, Bhalotra, Biroli and Maselko (2020).
    """
    rows = np.genfromtxt(DATA / "therapy-clusters.csv", delimiter=",", names=True)
    rows = rows[~np.isnan(rows[mediator])]
    cells = np.array([rows[name] - rows[name].min() for name in ("cluster", mediator, "empowerment")], dtype=int)
    counts = np.zeros(cells.max(axis=1) + 1, dtype=int)
    np.add.at(counts, tuple(cells), rows["mothers"].astype(int))
    return [counts[np.unique(cells[0, rows["therapy"] == arm])] for arm in (0, 1)]


def whole_clusters(control, treated, t, size, generator):
    """So many clusters an arm, with replacement. A treated one comes from the treated with chance t."""
    def draw():
        for cluster in range(2 * size):
            arm = cluster // size
            source = treated if generator.random() < t * arm else control
            counts = source[generator.integers(len(source))]
            yield from ((cluster, arm, m, y, counts[m, y]) for m, y in np.argwhere(counts).tolist())
    return draw


def clustered(replications):
    """Cox-Shi by each edition's default, on the same samples. They do not depend on the other tables' draws."""
    generator = np.random.default_rng(2020)
    for mediator, panels in PUBLISHED_CLUSTERED.items():
        control, treated = therapy_clusters(mediator)
        plan = "data { counts n; cluster C }\n" + mediation_model(*control.shape[1:]) + (
            "test first: full_mediation(M) using cox_shi(corrected: false)\n"
            "test second: full_mediation(M) using cox_shi(corrected: true)\n")
        for clusters, published in panels.items():
            for t, theirs in zip((0, 0.5, 1), published):
                draw = whole_clusters(control, treated, t, clusters // 2, generator)
                answers = replicate(plan, "C,D,M,Y,n", draw, replications)
                yield mediator, clusters, f"{t}", f"{rejected(answers['first'])} ({theirs:.3f})", rejected(answers["second"])


def coverage(design, model, targets, probabilities, n, replications):
    """The bounds' two ends are the values hardest to cover. FSST covers one when it does not reject it."""
    rows = "".join(",".join(map(str, (*cell, p))) + "\n" for cell, p in np.ndenumerate(probabilities))
    harness.write("population.csv", "Z,D,Y,p\n" + rows)
    bounds = "".join(f"bound b{i}: {target}\n" for i, target in enumerate(targets.values()))
    truth = harness.run_plan(harness.write("population.bracket", 'data "population.csv" { probabilities p }\n' + model + bounds))
    ends = [(truth.result(f"b{i}")["lower"], truth.result(f"b{i}")["upper"]) for i in range(len(targets))]
    tests = "".join(f"test f{i}{side}: b{i} == {end!r} using fsst\n"
                    for i, both in enumerate(ends) for side, end in enumerate(both))
    arms = len(probabilities)
    draw = multinomial(probabilities, [round(n / arms)] * arms)
    answers = replicate(HEAD + model + bounds + tests, "Z,D,Y,n", draw, replications)
    for i, target in enumerate(targets):
        interval = answers[f"b{i}"]
        yield (design, f"{n:,}", target, *(rate((interval[:, 1] <= end) & (end <= interval[:, 2])) for end in ends[i]),
               *(rate(answers[f"f{i}{side}"][:, 0] > 0.05) for side in (0, 1)))


def coverages(replications):
    instrument = "instrument Z in 0..{0}\ntreatment D(Z) in 0..{0}\noutcome Y(D) in {{0, 1}}\n"
    three_arms = instrument.format(2) + "assume a: forall z in Z: D(z) in {0, z}\nstratum c: D(1) == 1 and D(2) == 2\n"
    for n in (500, 5000):
        yield from coverage("three arms", three_arms, {"compliers' share": "P[c]", "their effect": "E[Y(1) - Y(0) | c]"},
                            table("three-arm.csv", [0, 1, 2], (3, 3, 2), float), n, replications)
    for n in (500, 5000):
        yield from coverage("boundary", instrument.format(1) + "assume a: D(1) >= D(0)\n", {"average effect": "E[Y(1) - Y(0)]"},
                            np.array([[[0.3, 0.2], [0.2, 0.3]]] * 2), n, replications)


def subsampled(design, model, header, draw, ends, replications):
    """Coverage among the samples that have an interval."""
    interval = replicate("inference { draws 200; seed SEED }\n" + model, header, draw, replications)["b"]
    given = interval[~np.isnan(interval[:, 1])]
    return design, rate(np.isnan(interval[:, 1])), *(rate((given[:, 1] <= end) & (end <= given[:, 2])) for end in ends)


def real_outcomes(replications):
    """2,000 units with standard normal outcomes, whose trimmed means have a closed form."""
    arm = np.arange(2000) % 2

    def units(chances, effect):
        taken = 1 * (random.random(2000) < np.take(chances, arm))
        return zip(arm, taken, (effect * taken + random.normal(size=2000)).round(4))

    lee = ("randomized treatment D in {0, 1}\nselection S(D) in {0, 1}\noutcome Y(D) in real\n"
           "assume a: S(1) >= S(0)\nbound b: E[Y(1) - Y(0) | S(0) == 1]\n")
    for seen in (0.8, 0.63):
        end = norm.pdf(norm.ppf(0.6 / seen)) * seen / 0.6
        yield subsampled(f"Lee bounds, 60% and {seen:.0%} seen", lee, "D,S,Y", lambda: units((0.6, seen), 0), (-end, end),
                         replications)
    late = ("instrument Z in {0, 1}\ntreatment D(Z) in {0, 1}\noutcome Y(D) in real\n"
            "assume a: D(1) >= D(0)\nbound b: E[Y(1) - Y(0) | D(1) > D(0)]\n")
    yield subsampled("compliers' effect, 20% compliers", late, "Z,D,Y", lambda: units((0.4, 0.6), 1), (1, 1), replications)


def run(quick):
    replications = 20 if quick else 1000
    print(f"Replications by table: {replications}, {replications // 5}, {replications // 5}, {replications // 2},",
          f"{replications * 3 // 10}. Published rates are in brackets.\n")
    job_search = mechanisms(table("job-search.csv", [0, 1, 2], (2, 2, 2)), METHODS, replications)
    harness.table(["t", *METHODS], ([f"{t}", *(f"{ours} ({theirs:.3f})" for ours, theirs in zip(row, PUBLISHED[t]))]
                                    for t, row in job_search))
    general = [name for name in METHODS if name != "Kitagawa"]
    therapy = mechanisms(table("therapy-two-mediators.csv", [0, 2, 3], (2, 5, 5)), general, replications // 5)
    harness.table(["t", *general], ([f"{t}", *row] for t, row in therapy))
    harness.table(["mediator", "clusters", "t", "Cox-Shi, edition 1", "edition 2"], clustered(replications // 5))
    harness.table(["design", "n", "target", "Cox-Shi, lower end", "upper end", "FSST, lower end", "upper end"],
                  coverages(replications // 2))
    harness.table(["subsampling", "no interval", "lower end", "upper end"], real_outcomes(replications * 3 // 10))
    print(harness.java("SmallSamples.java", 2, replications).out)
    print(harness.java("SmallSamples.java", 1, replications * 3 // 10).out)
    print(harness.java("ModelDesigns.java", replications * 2 // 5).out)
    print(harness.java("TightenedDesigns.java", replications // 5).out)
    print(harness.java("IncompleteDesigns.java", replications).out)
