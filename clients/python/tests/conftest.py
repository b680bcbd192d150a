"""A real coordinator with TLS and tokens, on a free loopback port."""

import os
import re
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path

import pytest
import trustme

import colonnade

BINARY = os.environ["COLONNADE"]
DATA = Path(__file__).parent / "data"
EXAMPLES = Path(__file__).parents[3] / "examples"
TOKENS = {"alice": "alice-0123456789abcdef", "bob": "bob-0123456789abcdef"}


class Coordinator:
    def __init__(self, folder: Path) -> None:
        self.folder, self.ca_file, self.address = folder, folder / "ca.pem", "127.0.0.1:0"
        authority = trustme.CA()
        authority.cert_pem.write_to_path(self.ca_file)
        certificate = authority.issue_cert("127.0.0.1")
        certificate.cert_chain_pems[0].write_to_path(folder / "cert.pem")
        certificate.private_key_pem.write_to_path(folder / "key.pem")
        (folder / "tokens").write_text("".join(f"user {n} {t}\n" for n, t in TOKENS.items()))
        self.start()

    def start(self) -> None:
        flags = f"--listen {self.address} --http 127.0.0.1:0 --data data --workers 1"
        secrets = "--tls-cert cert.pem --tls-key key.pem --tokens tokens"
        log = self.folder / "log"
        with log.open("w") as stream:
            command = [BINARY, "coordinator", *flags.split(), *secrets.split()]
            self.process = subprocess.Popen(command, cwd=self.folder, stderr=stream)
        while not (match := re.search(r"listening.*grpc\W+([\d.]+:\d+).*\n", log.read_text())):
            assert self.process.poll() is None, log.read_text()
            time.sleep(0.02)
        self.address = match[1]

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()

    def client(self, user: str = "alice") -> colonnade.Client:
        return colonnade.Client(self.address, token=TOKENS[user], ca_file=self.ca_file)


@pytest.fixture(autouse=True)
def clean_environment(monkeypatch: pytest.MonkeyPatch) -> None:
    """Keeps each test from the developer's own settings, and from the default address."""
    for name in ("COLONNADE_TOKEN", "COLONNADE_TOKEN_FILE", "COLONNADE_TLS_CA"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("COLONNADE_COORDINATOR", "unix:/dev/null/the-test-gave-no-address")


@pytest.fixture(scope="session")
def coordinator(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Coordinator]:
    running = Coordinator(tmp_path_factory.mktemp("coordinator"))
    yield running
    running.kill()


@pytest.fixture
def client(coordinator: Coordinator) -> Iterator[colonnade.Client]:
    with coordinator.client() as connected:
        yield connected


@pytest.fixture(scope="session")
def hard() -> bytes:
    """A problem whose proof outlasts any test."""
    flags = ["--customers", "150", "--stops", "25", "--tightness", "0", "--seed", "1"]
    return subprocess.check_output([BINARY, "generate", *flags])
