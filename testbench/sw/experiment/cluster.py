"""A Slurm cluster of one node, with its files in one folder and its ports on loopback."""

import contextlib
import getpass
import os
import socket
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from harness import eventually

MAX_ARRAY_SIZE = 3

CONFIG = """
ClusterName=limp
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser={user}
SlurmdUser={user}
AuthInfo=socket={folder}/munge.socket
StateSaveLocation={folder}
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
MaxArraySize={max_array_size}
NodeName=localhost NodeAddr=127.0.0.1 CPUs=4
PartitionName=all Nodes=localhost Default=YES
"""


def free_ports() -> list[int]:
    with socket.create_server(("127.0.0.1", 0)) as a, socket.create_server(("127.0.0.1", 0)) as b:
        return [a.getsockname()[1], b.getsockname()[1]]


def listening_addresses(ports: list[int]) -> set[str]:
    """As the kernel writes them."""
    addresses = set()
    for table in Path("/proc/net").glob("tcp*"):
        for line in table.read_text().splitlines()[1:]:
            _, local, _, state, *_ = line.split()
            address, port = local.split(":")
            if state == "0A" and int(port, 16) in ports:
                addresses.add(address)
    return addresses


class Cluster:
    def __init__(self, folder: Path, stack: contextlib.ExitStack) -> None:
        self.folder = folder
        self.stack = stack
        self.daemons: list[subprocess.Popen[bytes]] = []
        self.ports = free_ports()
        config = folder / "slurm.conf"
        user = getpass.getuser()
        config.write_text(
            CONFIG.format(folder=folder, user=user, ports=self.ports, max_array_size=MAX_ARRAY_SIZE)
        )
        # Nothing that the user has set for a real cluster applies.
        self.environment = {"PATH": os.environ["PATH"] + ":/usr/sbin", "SLURM_CONF": str(config)}

    def start(self) -> None:
        key = self.folder / "munge.key"
        key.touch(0o600)
        key.write_bytes(os.urandom(128))
        files = [f"--{name}-file={self.folder}/munge.{name}" for name in ("key", "pid", "seed")]
        self.start_daemon("munged", "--foreground", f"--socket={self.folder}/munge.socket", *files)
        eventually(lambda: self.is_alive() and (self.folder / "munge.socket").exists())
        self.start_daemon("slurmctld", "-D")
        self.start_daemon("slurmd", "-D", "-N", "localhost")
        eventually(lambda: self.is_alive() and listening_addresses(self.ports[:1]))
        eventually(lambda: self.is_alive() and self.ask("sinfo", "-h", "-o%T") == ["idle"])

    def start_daemon(self, *command: str) -> None:
        environment = self.environment | {"LD_PRELOAD": os.environ["LIMP_LOOPBACK_NAME"]}
        with (self.folder / "daemons.log").open("ab") as log:
            daemon = subprocess.Popen(command, env=environment, stdout=log, stderr=log)
        self.daemons.append(self.stack.enter_context(daemon))
        self.stack.callback(daemon.terminate)

    def is_alive(self) -> bool:
        if any(daemon.poll() is not None for daemon in self.daemons):
            raise RuntimeError((self.folder / "daemons.log").read_text())
        return True

    def ask(self, *command: str) -> list[str]:
        return subprocess.check_output(command, env=self.environment, text=True).splitlines()

    def tasks(self, states: str = "pending,running,completing") -> list[str]:
        return self.ask("squeue", "--noheader", "--array", "--format=%i", f"--states={states}")

    def empty(self) -> None:
        self.ask("scancel", "--partition=all")
        eventually(lambda: not self.tasks())


@contextlib.contextmanager
def running_cluster() -> Iterator[Cluster]:
    subprocess.run([Path(__file__).with_name("install-packages")], check=True)
    with contextlib.ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="limp-slurm-")))
        folder.chmod(0o755)  # or munged will not put its socket there
        cluster = Cluster(folder, stack)
        cluster.start()
        yield cluster
