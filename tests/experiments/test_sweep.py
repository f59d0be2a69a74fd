import pytest

from irp.experiments.sweeps.axes import Axis, parse_axis
from irp.experiments.sweeps.sweep import Sweep
from irp.model import InputError, Neighbourhood, Parameters, Scope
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
        ("neighbourhoods=all,without-period", (tuple(Neighbourhood), tuple(Neighbourhood)[:-1])),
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
        ([], {}, "one or two parameters, not 0"),
        (["pc=0", "pm=0", "pvns=0"], {}, "one or two parameters, not 3"),
        (["pc=0", "pc=1"], {}, "varied twice"),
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
