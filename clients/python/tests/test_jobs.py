"""The life of a job on a real coordinator."""

import subprocess
from datetime import timedelta
from pathlib import Path
from typing import Any

import pytest
from conftest import BINARY, DATA, TOKENS, Coordinator

import colonnade

SMALL = DATA / "solomon-clean.txt"


def test_solve_with_settings_from_the_environment(
    coordinator: Coordinator, monkeypatch: pytest.MonkeyPatch, tmp_path: Path
) -> None:
    (tmp_path / "token").write_text(TOKENS["alice"] + "\n")
    monkeypatch.setenv("COLONNADE_COORDINATOR", coordinator.address)
    monkeypatch.setenv("COLONNADE_TOKEN_FILE", str(tmp_path / "token"))
    monkeypatch.setenv("COLONNADE_TLS_CA", str(coordinator.ca_file))
    seen: list[colonnade.Job] = []
    with colonnade.Client() as client:
        result = client.solve(str(SMALL), progress=seen.append)
    assert (result.status, result.cost, result.gap) == ("optimal", 273.6, 0)
    assert sorted(int(s.name) for r in result.routes for s in r.stops) == list(range(1, 11))
    assert (seen[-1].owner, seen[-1].result) == ("alice", result)
    assert "finished" in str(seen[-1]) and "cost 273.6" in str(seen[-1])


def test_infeasible_is_a_result(client: colonnade.Client) -> None:
    result = client.solve(DATA / "infeasible-window.txt")
    assert (result.status, result.cost, result.lower_bound) == ("infeasible", None, None)
    assert "window" in result.reason


def test_cancel_resume_list_and_delete(client: colonnade.Client, hard: bytes) -> None:
    job = client.submit(hard, name="hard")
    first = next(now for now in client.watch(job) if now.result.routes)
    assert job.id in [listed.id for listed in client.jobs(active=True)]
    assert client.cancel(job.id).state == "cancelled"

    client.resume(job, time_limit=timedelta(milliseconds=300))
    result, stopped = client.wait(job), client.get(job)
    assert (stopped.name, stopped.state, stopped.resumable) == ("hard", "stopped", True)
    assert result.status == "feasible"
    assert result.cost and first.result.cost and result.cost <= first.result.cost

    client.delete(job)
    with pytest.raises(colonnade.NotFoundError, match=job.id):
        client.get(job)


def test_a_job_is_followed_across_a_crash(
    coordinator: Coordinator, client: colonnade.Client, hard: bytes
) -> None:
    job = client.submit(hard, request_id="crash")
    states = client.watch(job)
    assert not next(states).done
    coordinator.kill()
    coordinator.start()
    assert client.submit(hard, request_id="crash").id == job.id
    client.cancel(job)
    assert list(states)[-1].state == "cancelled"


def test_ctrl_c_cancels_the_job(client: colonnade.Client, hard: bytes) -> None:
    def interrupt(_: colonnade.Job) -> None:
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        client.solve(hard, name="interrupted", progress=interrupt)
    assert [job.state for job in client.jobs() if job.name == "interrupted"] == ["cancelled"]


def test_start_from_a_plan(client: colonnade.Client) -> None:
    job = client.submit(SMALL)
    client.wait(job)
    plan = client.export(job, "sol")
    assert client.solve(SMALL, initial_solution=plan, heuristic="none", gap=0.99).cost == 273.6


def test_certificates(client: colonnade.Client, tmp_path: Path) -> None:
    job, plain = client.submit(SMALL, certificate=True), client.submit(SMALL)
    client.wait(job)
    for proof in (tmp_path / "proof.jsonl", tmp_path / "proof.jsonl.gz"):
        client.certificate(job, proof)
        with pytest.raises(colonnade.ColonnadeError, match="not submitted with a certificate"):
            client.certificate(plain, proof)
        assert b"costs 273.6" in subprocess.check_output([BINARY, "verify", SMALL, proof])
    assert sorted(path.read_bytes()[:1] for path in tmp_path.iterdir()) == [b"\x1f", b"{"]
    with pytest.raises(colonnade.InputError, match="cannot write"):
        client.certificate(job, tmp_path / "absent" / "proof.jsonl")


def test_a_file_over_the_default_message_size(client: colonnade.Client) -> None:
    assert client.solve(SMALL.read_bytes() + b" " * (5 << 20)).cost == 273.6


@pytest.mark.parametrize(
    ("instance", "options", "message"),
    [
        (DATA / "absent.txt", {}, "absent.txt.*No such file"),
        (SMALL.read_bytes().replace(b"138", b"l38", 1), {}, 'input:11: .*"l38"'),
        (SMALL.read_text(), {}, "content as bytes"),
        (SMALL, {"rounding": "up"}, '"up"'),
        (SMALL, {"timelimit": 1}, "no option 'timelimit'"),
        (SMALL, {"time_limit": "soon"}, "not a number of seconds"),
        (SMALL, {"vehicles": 1.5}, "vehicles cannot be 1.5"),
    ],
    ids=range(7),
)
def test_bad_input(
    client: colonnade.Client, instance: Path | str | bytes, options: dict[str, Any], message: str
) -> None:
    with pytest.raises(colonnade.InputError, match=message):
        client.submit(instance, **options)


def test_access(coordinator: Coordinator, client: colonnade.Client) -> None:
    for token in (None, "wrong-0123456789abcdef"):
        with pytest.raises(colonnade.AccessError, match="token"):
            colonnade.Client(coordinator.address, token=token, ca_file=coordinator.ca_file)
    with coordinator.client("bob") as bob, pytest.raises(colonnade.AccessError):
        bob.delete(client.submit(SMALL))


@pytest.mark.parametrize("tls", [False, True])
def test_a_coordinator_that_is_not_trusted(coordinator: Coordinator, tls: bool) -> None:
    with pytest.raises(colonnade.UnavailableError, match="TLS"):
        colonnade.Client(coordinator.address, tls=tls)
