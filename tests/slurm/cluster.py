"""A one-node Slurm cluster whose daemons, key and state all live in a temporary folder."""

import contextlib
import os
import subprocess
import tempfile
from pathlib import Path

from support import wait_until

CONFIGURATION = """
ClusterName=trifix
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=root
AuthType=auth/munge
# A requeued job waits until its old credential has expired.
AuthInfo=socket={home}/munge.socket,cred_expire=10
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=2,batch_sched_delay=0
SlurmdParameters=config_overrides
StateSaveLocation={home}/state
SlurmdSpoolDir={home}/spool
SlurmctldPidFile={home}/slurmctld.pid
SlurmdPidFile={home}/slurmd.pid
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=main Nodes=localhost Default=YES State=UP
"""


def ask(*command):
    return subprocess.check_output([str(word) for word in command], text=True).strip()


def queue_is_empty():
    return ask("squeue", "--noheader") == ""


@contextlib.contextmanager
def daemon(home, *command):
    log = home / f"{command[0]}.log"
    with log.open("w") as output, subprocess.Popen(command, stdout=output, stderr=output) as child:
        try:
            yield
        except Exception:
            print(log.read_text())
            raise
        finally:
            child.terminate()


@contextlib.contextmanager
def running_cluster():
    with contextlib.ExitStack() as stack:
        home = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="trifix-slurm-")))
        home.chmod(0o755)
        (home / "slurm.conf").write_text(CONFIGURATION.format(home=home))
        os.environ["SLURM_CONF"] = str(home / "slurm.conf")
        (home / "spool").mkdir()
        ask("mungekey", "--create", f"--keyfile={home}/munge.key")
        stack.enter_context(daemon(
            home, "munged", "--foreground", f"--key-file={home}/munge.key",
            f"--socket={home}/munge.socket", f"--pid-file={home}/munged.pid",
            f"--seed-file={home}/munged.seed"))
        wait_until((home / "munge.socket").exists, patience=20)
        stack.enter_context(daemon(home, "slurmctld", "-D"))
        stack.enter_context(daemon(home, "slurmd", "-D", "-N", "localhost"))
        wait_until(lambda: ask("sinfo", "--noheader", "--format=%T") == "idle", 60, pause=0.5)
        stack.callback(wait_until, queue_is_empty, pause=0.5)
        stack.callback(ask, "scancel", "--partition=main")
        yield
