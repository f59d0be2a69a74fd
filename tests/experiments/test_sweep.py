import pytest

from irp.experiments.sweeps.axes import Axis, parse_axis
from irp.experiments.sweeps.named import parse_named
from irp.experiments.sweeps.sweep import Sweep
from irp.model import PRESETS, InputError, Neighbourhood, Parameters, Scope
from tests.support import triangle


def sweep_of(*axes, instances=None, runs=2, **base):
    instances = (triangle(),) if instances is None else instances
    return Sweep(instances=instances, axes=tuple(map(parse_axis, axes)), runs=runs, base=Parameters(**base))


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("pvns=0,0.1,0.5", (0.0, 0.1, 0.5)),
        (" Pc = .5, 0.50 ,1,", (0.5, 1.0)),
        ("population=10,20.0", (10, 20)),
        ("scope=routes,FULL", (Scope.ROUTES, Scope.FULL)),
        ("neighborhoods=2-opt+swap,none", ((Neighbourhood.SWAP, Neighbourhood.TWO_OPT), ())),
        ("neighbourhoods=all,without-swap", (tuple(Neighbourhood), tuple(Neighbourhood)[1:])),
    ],
)
def test_reads_an_axis_and_its_own_labels(text, values):
    axis = parse_axis(text)
    assert axis.values == values
    assert parse_axis(f"{axis.name}={','.join(axis.labels)}") == axis


@pytest.mark.parametrize(
    ("axes", "options", "message"),
    [
        (["pvns"], {}, "NAME=VALUES"),
        (["seed=1,2"], {}, "but not 'seed'"),
        (["pvns="], {}, "Give the values of Pvns"),
        (["pvns=0,lots"], {}, "Pvns must be a number, not 'lots'"),
        (["pm=0,2"], {}, "between 0 and 1, not 2"),
        (["pm=nan"], {}, "finite"),
        (["population=10.5"], {}, "whole number"),
        (["neighbourhoods=swap+3-opt"], {}, "not '3-opt'"),
        ([], {}, "either parameters to vary or named settings"),
        (
            [f"{name}=2,3,4,5,6,7" for name in ("population", "vns_depth", "threads", "tabu_tenure")],
            {},
            "1,296 settings",
        ),
        (["pm=0", "pc=0", "pc=1"], {}, "Pc is varied twice"),
        (["pvns=0,1"], {"algorithm": "ga"}, "Pvns is not a setting of GA"),
        (["neighbourhoods=all,none"], {"pvns": 0}, "raise Pvns"),
        (["pc=0,1"], {"algorithm": "exact"}, "Pc is not a setting of Exact"),
        (["pc=0,1"], {"runs": 0}, "number of runs"),
        (["pc=0,1"], {"seed": 2**32 - 1}, "Seed"),
        (["pc=0,1"], {"instances": ()}, "at least one instance"),
        (["pc=0,1"], {"instances": (triangle(), triangle(name="Twin"))}, "Triangle and Twin are the same problem"),
        (["pc=0,0.1,0.2,0.3,1", "pm=0,0.1,0.2,0.3,1"], {"runs": 10_000}, "250,000 runs"),
    ],
)
def test_refuses_a_sweep_that_makes_no_sense(axes, options, message):
    with pytest.raises(InputError, match=message):
        sweep_of(*axes, **options)


def test_every_setting_meets_a_seed_before_any_meets_the_next():
    instances = (triangle(), triangle(capacity=90))
    sweep = sweep_of("pc=0,1", "population=4,6,8", instances=instances, seed=7, pm=0.3)
    jobs = sweep.jobs()
    assert sweep.size_in_words == "6 settings × 2 seeds × 2 instances = 24 runs"
    assert [job.parameters.seed for job in jobs] == [7] * 12 + [8] * 12
    assert len({job.key for job in jobs}) == sweep.total_runs == 24
    assert {job.parameters.pm for job in jobs} == {0.3}
    assert {job.name for job in jobs} == {"Triangle (1)", "Triangle (2)"}
    assert sweep.label_of(jobs[5]) == "Pc 1 with Population 8"


def test_a_population_that_follows_the_instance_is_not_a_value():
    with pytest.raises(InputError, match="values of Population"):
        Axis("population", (None, 10))


def named_sweep(*texts, instance=None, **base):
    named = tuple(map(parse_named, texts))
    return Sweep(instances=(instance or triangle(),), named=named, runs=2, base=Parameters(**base))


def test_named_settings_share_the_limits_and_the_seeds_unless_one_has_a_limit_of_its_own():
    sweep = named_sweep(
        "paper", "HAIR: hair", "a:b: shallow, pc = 0.9 vns-depth=3", "Long:generations=9", effort=2, seed=5
    )
    base = Parameters(effort=2, seed=5)
    assert sweep.settings == {
        "paper": PRESETS["Paper's settings"].replace(effort=2, seed=5),
        "HAIR": base.replace(algorithm="hair"),
        "a:b": base.replace(pc=0.9, vns_depth=3),
        "Long": Parameters(generations=9, seed=5),
    }
    assert [sweep.label_of(job) for job in sweep.jobs()] == [*sweep.settings] * 2


@pytest.mark.parametrize(
    "text", ["default", "as-printed", "x:pm=0.3333333333333333,neighbourhoods=none", "x:population="]
)
def test_a_named_setting_reads_its_own_words(text):
    named = parse_named(text)
    assert parse_named(f"{named.name}:{named.words}") == named


@pytest.mark.parametrize(
    ("texts", "message"),
    [
        (["Mine:fast"], "default, shallow, deep, paper.* but not 'fast'"),
        (["Mine:speed=2"], "Mine sets 'speed'"),
        (["Mine:pc=2"], "between 0 and 1"),
        (["Mine:pc=0,5"], "not '5'"),
        (["Mine:seed=2"], "the same seeds"),
        ([""], "needs 1 to 40 letters"),
        (["A:ga", "A:hair"], "Two settings are called A"),
        (["A:ga", "B:ga,pvns=1"], "A and B are the same setting"),
        (["ga", "Tabu:hair"], "Tabu cannot run on Triangle"),
    ],
)
def test_refuses_named_settings_that_make_no_sense(texts, message):
    with pytest.raises(InputError, match=message):
        named_sweep(*texts, instance=triangle(vehicles=2))
