"""Several processes write what one does."""

import multiprocessing
import os
import time
from operator import call, getitem, is_, truediv

import pytest

from sariya import InputError
from sariya_design.structure.building import Account
from sariya_design.workers import each, in_threads, meanwhile, on_call, processes
from support import contents, frame, sariya


def test_the_output_is_the_same_for_any_number_of_jobs(tmp_path):
    model = frame(levels=(3000, 6000), column=(400, 400), beam=(300, 450)).write(tmp_path / "model.ifc")
    (tmp_path / "sariya.toml").write_text('[seismic]\nzone = "III"')
    for jobs in (1, 2):
        assert (
            sariya(
                "design", model, "-c", tmp_path / "sariya.toml", "-o", tmp_path / str(jobs), "--jobs", jobs
            ).exit_code
            == 0
        )
    one, two = contents(tmp_path / "1"), contents(tmp_path / "2")
    assert len(one) > 8 and one.keys() == two.keys()
    assert [name for name in one if one[name] != two[name]] in ([], ["schedule.xlsx"])  # which is dated


def test_a_number_of_jobs_must_be_one_or_more(tmp_path):
    run = sariya("design", frame().write(tmp_path / "model.ifc"), "-o", tmp_path / "out", "--jobs", 0)
    assert run.exit_code == 2 and "jobs: 0 is not a number of processes" in run.output


def test_what_is_shared_keeps_its_identity():
    accounts = [Account(unsettled=str(k)) for k in range(6)]
    with processes(2):
        later = meanwhile(getitem, [(accounts, k) for k in range(6)])
        assert each(is_, zip(accounts), accounts[0]) == [True] + [False] * 5
        assert each(max, [([],), ([],)], [accounts[1]])[0][0] is accounts[1]
        assert later() == accounts


def sent_away(function, *given):
    """The result from another process: this one waits on a second task until the other has had time to begin."""
    return each(call, [(function, *given), (time.sleep, 0.5)])[0]


def test_what_a_task_gives_back_of_its_own_keeps_its_identity():
    account = Account(unsettled="mine")
    with processes(2):
        assert sent_away(os.getpid) != os.getpid()
        assert sent_away(getitem, [account], 0) is account
    assert not multiprocessing.active_children()


def test_an_error_comes_back_from_another_process_only_if_its_task_is_asked_for():
    with processes(2):
        with pytest.raises(ZeroDivisionError):
            sent_away(truediv, 1, 0)
        with on_call(truediv, [(1, 2), (1, 4), (1, 0)]) as result:
            assert [result(0), result(1)] == [0.5, 0.25]
        assert (
            each(pow, zip(range(50)), 2) == in_threads(pow, [(k, 2) for k in range(50)]) == [k * k for k in range(50)]
        )


def test_a_process_that_is_ended_gets_a_message():
    with pytest.raises(InputError, match="--jobs 1"), processes(2):
        sent_away(os._exit, 1)
