"""What the benchmarks solve. Time limits are in seconds."""

from dataclasses import dataclass

CPLIB = "cluster --format cplib"
JACCARD = "cluster --weights jaccard --largest-component --unweighted"
UNIT = "cluster --weights unit --unweighted"
MODULARITY = "modularity --unweighted"
LINKED_MODULARITY = MODULARITY + " --no-distances"
SPARSEST_CUT = "sparsest-cut --largest-component --unweighted"
MAX_CUT = "max-cut --unweighted"
DELETION = "cluster-deletion --unweighted"
LINKAGE = "cluster --weights log-odds"
NEARNESS = "nearness --norm 2"
PAPER_CUT = SPARSEST_CUT + " --regularized --gap 1e-4"
LARGEST_PAPER_CUT = PAPER_CUT + " --gamma 2 --lambda 0.001"

MAXIMISED = ("max-cut", "modularity")


@dataclass(frozen=True)
class Case:
    problem: str
    source: str  # A file of the data sets, or KIND:NODES for one that generate.py makes.
    command: str
    time_limit: float
    jobs: int = 1  # Copies that run side by side.
    busy: int = 0  # Other processes that each keep a core busy meanwhile.

    @property
    def input_name(self) -> str:
        return self.source.split(".")[0].replace(":", "-")

    @property
    def name(self) -> str:
        return f"{self.problem} {self.input_name}"


# For speed.py.
SPEED = {
    "cliffs": [
        Case("Jaccard, one job", "CA-GrQc.txt", JACCARD, 30),
        Case("Jaccard, two jobs", "CA-GrQc.txt", JACCARD, 30, jobs=2),
        Case("Jaccard, one core busy", "CA-GrQc.txt", JACCARD, 30, busy=1),
        Case("the same on 1 thread", "CA-GrQc.txt", JACCARD + " --threads 1", 30, busy=1),
        Case("cluster, unit", "star:100001", UNIT, 30),
        Case("cluster, Jaccard", "as20000102.gr.gz", JACCARD, 150),
        Case("cluster, unit, 64 threads", "communities:100000", UNIT + " --threads 64", 60),
    ],
    "targets": [
        Case("cluster, Jaccard", "CA-GrQc.txt", JACCARD, 30),
        Case("cluster, Jaccard", "CA-HepPh.txt", JACCARD, 60),
        Case("cluster, unit", "com-DBLP.txt.gz", UNIT, 90),
        Case("nearness, norm 2", "noisy-matrix:4000", NEARNESS, 240),
        Case("sparsest cut", "power.graph", SPARSEST_CUT, 300),
        Case("sparsest cut, regularised", "socfb-Vassar85.mtx", LARGEST_PAPER_CUT, 400),
        Case("modularity", "ca-CondMat.gr.gz", MODULARITY, 600),
    ],
    "large": [
        Case("cluster, Jaccard", "communities:100000", JACCARD, 120),
        Case("cluster, Jaccard", "communities:1000000", JACCARD, 900),
        Case("nearness, norm 2", "noisy-matrix:10000", NEARNESS, 1200),
    ],
    "paper": [
        Case("cluster, Jaccard", "power.graph", JACCARD, 30),
        Case("modularity", "socfb-Vassar85.mtx", MODULARITY, 60),
        *(
            Case("sparsest cut, regularised", source, PAPER_CUT + " --gamma 5", 40)
            for source in "jazz.graph USAir97.net netscience_main.net Roget.mat email.graph "
            "polblogs.graph".split()
        ),
    ],
}

# For compare.py. The time limit is that of each solver.
PEERS = {
    "lp": [
        Case(problem, source, command, 30 if source in ("power.graph", "CA-GrQc.txt") else 15)
        for problem, command, sources in [
            ("cluster, Jaccard", JACCARD, "dolphins.graph jazz.graph power.graph CA-GrQc.txt"),
            ("cluster, unit", UNIT, "jazz.graph email.graph"),
            ("modularity", MODULARITY, "dolphins.graph jazz.graph netscience_main.net"),
            ("sparsest cut", SPARSEST_CUT, "dolphins.graph lesmis.graph jazz.graph"),
            ("max cut", MAX_CUT, "dolphins.graph g05_60.0"),
            ("deletion", DELETION, "jazz.graph email.graph polblogs.graph"),
        ]
        for source in sources.split()
    ],
    "integer": [
        Case(problem, source, command, 20)
        for problem, command, sources in [
            ("cluster, Jaccard", JACCARD, "dolphins.graph"),
            ("cluster, unit", UNIT, "dolphins.graph jazz.graph"),
            ("cluster, signed", CPLIB, "zoo.txt corr40-1.txt.gz"),
            ("modularity", MODULARITY, "dolphins.graph netscience_main.net"),
            ("max cut", MAX_CUT, "g05_60.0"),
            ("deletion", DELETION, "dolphins.graph jazz.graph USAir97.net"),
        ]
        for source in sources.split()
    ],
}

# For gaps.py.
GAPS = {
    "default": [
        Case("cluster", "slashdot.txt.gz", "cluster", 20),
        Case("cluster", "twitterreferendum.txt.gz", "cluster", 30),
        Case("cluster", "FIB25-test.txt.gz", "cluster", 30),
        Case("cluster", "CREMI-C-test.txt.gz", "cluster", 30),
        Case("cluster", "ring:100000", "cluster", 10),
        Case("cluster", "grid:1000000", "cluster", 120),
        Case("cluster, Jaccard", "CA-GrQc.txt", JACCARD, 30),
        Case("cluster, Jaccard", "CA-HepPh.txt", JACCARD, 60),
        Case("max cut", "G11.rudy.gz", "max-cut", 10),
        Case("max cut", "G32.rudy.gz", "max-cut", 2),
        Case("max cut", "G81.rudy.gz", "max-cut", 20),
    ],
    "prove": [
        Case("deletion", "CA-GrQc.txt", DELETION + " --prove", 20),
        Case("deletion", "USAir97.net", DELETION + " --prove", 20),
        Case("deletion", "email-Enron.gr.gz", DELETION + " --prove", 20),
        Case("cluster, unit", "jazz.graph", UNIT + " --prove", 10),
        Case("cluster, unit", "CA-GrQc.txt", UNIT + " --prove", 10),
        Case("cluster, unit", "email-Enron.gr.gz", UNIT + " --prove", 120),
        Case("cluster, Jaccard", "CA-GrQc.txt", JACCARD + " --prove", 15),
        Case("cluster, Jaccard", "CA-HepPh.txt", JACCARD + " --objective-gap 0.01", 180),
        Case("modularity", "dolphins.graph", MODULARITY + " --prove", 10),
        Case("modularity", "netscience_main.net", MODULARITY + " --prove", 10),
        Case("modularity", "USAir97.net", MODULARITY + " --prove", 15),
        Case("modularity", "email.graph", MODULARITY + " --prove", 60),
    ],
    "exact": [
        Case("cluster, unit", "CA-GrQc.txt", UNIT + " --exact", 60),
        Case("deletion", "jazz.graph", DELETION + " --exact", 60),
        Case("cluster, log odds", "linkage:60000", LINKAGE + " --exact", 60),
        Case("modularity", "email.graph", MODULARITY + " --exact", 120),
        Case("max cut", "G43.rudy.gz", "max-cut --exact", 60),
        Case("cluster", "corr80-1.txt.gz", CPLIB + " --exact", 120),
    ],
    "long": [
        Case("cluster", f"corr80-{number}.txt.gz", CPLIB + " --exact", 900)
        for number in (1, 2, 4, 6, 8)
    ],
    "flow": [
        Case("modularity, `--no-distances`", "cells:20000", LINKED_MODULARITY, 20),
        Case("modularity", "cells:20000", MODULARITY, 20),
        Case("modularity, flow", "cells:20000", MODULARITY + " --method flow", 120),
        Case("modularity", "cells:100000", MODULARITY, 900),
        Case("modularity, `--no-distances`", "ca-CondMat.gr.gz", LINKED_MODULARITY, 20),
        Case("modularity, `--no-distances`", "email-Enron.gr.gz", LINKED_MODULARITY, 20),
        Case("sparsest cut", "power.graph", SPARSEST_CUT, 10),
        Case("sparsest cut", "ca-CondMat.gr.gz", SPARSEST_CUT, 300),
    ],
    "parts": [
        Case("cluster, log odds", "linkage:60000", LINKAGE, 60),
        Case("the same, `--prove`", "linkage:60000", LINKAGE + " --prove", 30),
        Case("cluster, log odds", "linkage:600000", LINKAGE, 300),
        Case("cluster, unit", "CA-GrQc.txt", UNIT, 30),
        Case("modularity", "CA-GrQc.txt", MODULARITY, 60),
        Case("deletion", "email-Enron.gr.gz", DELETION, 60),
        Case("cluster, unit", "email-Enron.gr.gz", UNIT, 60),
        Case("cluster", "slashdot.txt.gz", "cluster", 20),
        Case("cluster, unit", "com-DBLP.txt.gz", UNIT, 90),
    ],
}

# For estimates.py.
ESTIMATES = [
    Case("modularity", "cells:3000", MODULARITY, 120),
    Case("modularity", "CA-GrQc.txt", MODULARITY, 120),
    Case("modularity", "socfb-Vassar85.mtx", MODULARITY, 120),
    Case("modularity, flow", "cells:20000", MODULARITY + " --method flow", 120),
    Case("modularity, flow", "ca-CondMat.gr.gz", MODULARITY + " --method flow", 120),
    Case("cluster, lambda 0.01", "CA-GrQc.txt", "cluster --unweighted --lambda 0.01", 120),
    Case("cluster, unit", "email-Enron.gr.gz", UNIT, 120),
    Case("cluster, Jaccard", "CA-HepPh.txt", JACCARD, 120),
    Case("cluster", "FIB25-test.txt.gz", "cluster", 120),
    Case("cluster, log odds", "linkage:60000", LINKAGE, 120),
    Case("sparsest cut", "power.graph", SPARSEST_CUT, 120),
    Case("nearness, norm 2", "noisy-matrix:1500", NEARNESS, 120),
]
