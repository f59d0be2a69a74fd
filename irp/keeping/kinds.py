"""Every kind of work that can be kept."""

from irp.keeping.challenges import KeptChallenge
from irp.keeping.content import Content, Kind
from irp.keeping.experiments import KeptBenchmark, KeptSweep
from irp.keeping.inputs import KeptFile, KeptInstance
from irp.keeping.plans import KeptPlan
from irp.keeping.searches import KeptRace, KeptRun
from irp.keeping.simulations import KeptGame, KeptSimulations, KeptStudy
from irp.keeping.tuning import KeptTuning

CONTENTS: dict[Kind, type[Content]] = {
    Kind.INSTANCE: KeptInstance,
    Kind.RUN: KeptRun,
    Kind.PROOF: KeptRun,
    Kind.PLAN: KeptPlan,
    Kind.RACE: KeptRace,
    Kind.SWEEP: KeptSweep,
    Kind.TUNING: KeptTuning,
    Kind.BENCHMARK: KeptBenchmark,
    Kind.SIMULATION: KeptSimulations,
    Kind.STUDY: KeptStudy,
    Kind.GAME: KeptGame,
    Kind.CHALLENGE: KeptChallenge,
    Kind.FILE: KeptFile,
}
