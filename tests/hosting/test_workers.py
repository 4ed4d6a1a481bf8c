"""Worker processes: what happens when one dies, overruns, fails or is no longer needed."""

import asyncio
import gc
import json
import os
import subprocess
import sys
import time
import weakref
from contextvars import ContextVar
from functools import partial

import numpy as np
import psutil
import pytest

from hfc_core.messages import InputError
from tests.serving import ROOT, eventually, serving
from ui.server.failures import WorkError
from ui.server.workers import WorkerPool

from .homework import hand_in, homework
from .visitor import Visitor

FOREVER = partial(time.sleep, 600)


def with_pool(size, scenario):
    async def main():
        pool = WorkerPool(size, 600, (), 0)
        try:
            await asyncio.wait_for(scenario(pool), 60)
        finally:
            pool.close()

    asyncio.run(main())


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def fail_loudly(secret):
    print(secret, flush=True)  # noqa: T201
    os.write(2, secret.encode())
    raise SystemExit(secret)


def refuse():
    raise InputError("No groups.")


def test_a_death_fails_that_job_alone():
    async def scenario(pool):
        neighbour = asyncio.create_task(pool.run(partial(time.sleep, 1)))
        with pytest.raises(WorkError, match="stopped unexpectedly"):
            await pool.run(partial(os._exit, 1))
        assert await neighbour is None
        assert await pool.run(partial(abs, -3)) == 3

    with_pool(2, scenario)


def test_an_abandoned_job_is_stopped_if_long_and_never_answers_for_the_next():
    async def abandon(pool, job):
        task = asyncio.create_task(pool.run(job))
        await asyncio.sleep(0.05)
        task.cancel()
        return await pool.run(os.getpid)

    async def scenario(pool):
        first = await pool.run(os.getpid)
        assert await abandon(pool, partial(time.sleep, 0.1)) == first
        assert await abandon(pool, FOREVER) != first
        eventually(lambda: not psutil.pid_exists(first))

    with_pool(1, scenario)


def test_a_failure_is_logged_without_its_words_and_a_refusal_is_passed_on(caplog, capfd):
    async def scenario(pool):
        with pytest.raises(WorkError, match="went wrong on our side"):
            await pool.run(partial(fail_loudly, "pupil" + "7x"))
        with pytest.raises(InputError, match="No groups"):
            await pool.run(refuse)

    with_pool(1, scenario)
    assert "Unexpected SystemExit" in caplog.text
    assert "fail_loudly" in caplog.text
    assert "pupil7x" not in caplog.text + "".join(capfd.readouterr())


@pytest.fixture(scope="module")
def server():
    with serving(HFC_WORKERS="1", HFC_JOB_SECONDS="4") as server:
        yield server


def stuck_reading(server, visitor, work):
    """A suspended worker stands in for a job that takes long."""
    hand_in(visitor, homework(0, workbook=True))
    (worker,) = server.workers()
    worker.suspend()
    visitor.upload(work.name, work.content).sees("Reading")
    visitor.catch_up()
    return worker


def test_a_dead_worker_gives_a_message_and_trying_again_works(server):
    work = homework(1, workbook=True)
    with Visitor(server.url) as visitor, Visitor(server.url) as neighbour:
        worker = stuck_reading(server, visitor, work)
        worker.kill()
        assert "stopped unexpectedly" in visitor.settled()
        hand_in(neighbour, homework(2, workbook=True))
        visitor.set({"event": {"action": "retry"}})
        assert work.is_answered_by(visitor.settled())


def test_a_queued_download_keeps_answering_with_its_place_in_line(server):
    with Visitor(server.url) as visitor, Visitor(server.url) as neighbour:
        hand_in(neighbour, homework(7))
        worker = stuck_reading(server, visitor, homework(8, workbook=True))
        address = f"session/{neighbour.session}/dynamic_route/saved"
        status, _, body = neighbour.request(address)
        worker.resume()
        waiting = json.loads(body)
        assert (status, waiting["progress"]) == (202, "The server is busy. Your download is number 1 in line…")
        assert visitor.download(f"saved?ticket={waiting['ticket']}")[0] == 422
        status, _, content = neighbour.download(f"saved?ticket={waiting['ticket']}")
        assert (status, content[:2]) == (200, b"PK")


def test_a_job_is_stopped_at_the_time_limit_and_others_do_not_wait_for_it(server):
    with Visitor(server.url) as visitor, Visitor(server.url) as neighbour:
        worker = stuck_reading(server, visitor, homework(3, workbook=True))
        hand_in(neighbour, homework(4))
        assert "limit of 4 seconds" in visitor.settled()
        eventually(lambda: has_ended(worker))
        hand_in(visitor, homework(5, workbook=True))


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no polite way to end a process.")
@pytest.mark.parametrize("ending", ["terminate", "kill"])
def test_no_worker_outlives_the_server(ending):
    with serving() as server, Visitor(server.url) as visitor:
        hand_in(visitor, homework(6, workbook=True))
        visitor.show("simulate")
        visitor.act("simulate", "option", {"replications": ["200000"]})
        visitor.act("simulate", "run")
        visitor.sees("Simulating")
        eventually(lambda: len(server.workers()) == 3)
        workers = server.workers()
        getattr(server.process, ending)()
        server.process.wait(30)
        eventually(lambda: all(map(has_ended, workers)))
        assert ending == "kill" or not server.stored()
        assert "Traceback" not in server.log.read_text()


def reads_the_null_device():
    return os.path.samestat(os.fstat(0), os.stat(os.devnull))  # noqa: PTH116


def test_jobs_do_not_arrive_on_standard_input():
    async def scenario(pool):
        assert await pool.run(reads_the_null_device)

    with_pool(1, scenario)


def test_a_worker_that_never_starts_is_stopped_with_a_message(tmp_path, monkeypatch):
    (tmp_path / "endless_import.py").write_text("import time; time.sleep(600)")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr("ui.server.workers.START_SECONDS", 0.5)

    async def scenario():
        pool = WorkerPool(1, 600, ["endless_import"], 0)
        with pytest.raises(WorkError, match="did not start within"):
            await pool.run(partial(abs, -3))
        pool.close()

    asyncio.run(scenario())


def test_an_answer_that_there_is_no_room_for_is_refused_and_the_worker_goes_on():
    async def ask():
        pool = WorkerPool(1, 60, [], 0, has_room=lambda size: size < 10_000)
        try:
            with pytest.raises(WorkError, match="busy"):
                await pool.run(partial(bytes, 20_000))
            return await pool.run(partial(bytes, 2))
        finally:
            pool.close()

    assert asyncio.run(ask()) == bytes(2)


@pytest.mark.parametrize("writeable", [True, False])
def test_an_answer_shares_the_large_arrays_that_its_job_brought(writeable):
    scores = np.random.default_rng(1).normal(size=(3, 10_000))
    scores.flags.writeable = writeable

    async def scenario(pool):
        [same] = await pool.run(partial(list, [scores]))
        assert np.shares_memory(same, scores)
        assert np.array_equal(same, scores)
        assert np.array_equal(await pool.run(partial(np.negative, scores)), -scores)
        assert np.array_equal(await pool.run(partial(np.transpose, scores)), scores.T)
        assert np.array_equal(await pool.run(partial(np.flipud, scores)), scores[::-1])
        if writeable:
            assert np.array_equal(await pool.run(partial(np.negative, scores, out=scores)), -scores)

    with_pool(1, scenario)


def test_a_worker_reads_and_judges_without_loading_shiny():
    probe = "import sys, ui.exports, ui.page.judging; print('shiny' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", probe], cwd=ROOT, text=True).strip() == "False"


def test_a_finished_job_keeps_nothing_of_its_visitor_alive():
    visitor = ContextVar("visitor")

    async def visit(pool):
        visitor.set(data := {"scores"})
        await pool.run(int)
        return weakref.ref(data)

    async def scenario(pool):
        # A nearer timer, such as any server has, keeps the cancelled ones in the loop's queue.
        asyncio.get_running_loop().call_later(20, int)
        data = await asyncio.create_task(visit(pool))
        await asyncio.sleep(0.1)
        gc.collect()
        assert data() is None

    with_pool(1, scenario)


def test_quick_jobs_have_a_lane_until_slow_ones_fill_the_pool():
    async def scenario(pool):
        lanes, tasks = [], []
        for quick in (True, True, True, False, False):
            tasks.append(asyncio.create_task(pool.run(int, quick=quick)))
            await asyncio.sleep(0)
            lanes.append(pool.has_a_quick_lane)
        await asyncio.gather(*tasks)
        assert [*lanes, pool.has_a_quick_lane] == [True, True, True, True, False, True]

    with_pool(2, scenario)


def test_a_worker_loads_the_rest_in_its_first_pause(tmp_path, monkeypatch):
    (tmp_path / "rarely_needed.py").write_text("import pathlib; pathlib.Path(__file__).with_name('loaded').touch()")
    monkeypatch.syspath_prepend(tmp_path)
    pool = WorkerPool(1, 60, [], 0, load_when_idle=["rarely_needed"])
    pool.warm_up()
    try:
        eventually((tmp_path / "loaded").exists)
    finally:
        pool.close()
