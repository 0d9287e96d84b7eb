import os
import socket
import subprocess
import sys

# What Slurm answers, in the PMI-1 protocol, to the first of two ranks on two nodes.
ANSWERS = {
    "cmd=init": "cmd=response_to_init rc=0 pmi_version=1 pmi_subversion=1",
    "cmd=get_maxes": "cmd=maxes rc=0 kvsname_max=256 keylen_max=64 vallen_max=1024",
    "cmd=get_appnum": "cmd=appnum rc=0 appnum=-1",
    "cmd=get_my_kvsname": "cmd=my_kvsname rc=0 kvsname=1.0",
    "cmd=get kvsname=1.0 key=PMI_process_mapping": "cmd=get_result rc=0 value=(vector,(0,2,1))",
    "cmd=get": "cmd=get_result rc=1",
    "cmd=put": "cmd=put_result rc=0",
}


def address_lines(**variables):
    """Play the launcher, and return the lines in which a starting rank gives its address."""
    ours, theirs = socket.socketpair()
    ours.settimeout(60)
    launch = {"PMI_FD": str(theirs.fileno()), "PMI_RANK": "0", "PMI_SIZE": "2"}
    rank = subprocess.Popen(
        [sys.executable, "-c", "import gprl.training.mpi_start"],
        env=os.environ | launch | variables,
        pass_fds=[theirs.fileno()],
    )
    lines = []
    with ours, theirs, ours.makefile() as requests:
        try:
            for line in map(str.strip, requests):
                if line.startswith("cmd=barrier_in"):
                    break
                lines.append(line)
                ours.sendall(f"{ANSWERS.get(line) or ANSWERS[line.split()[0]]}\n".encode())
        finally:
            rank.kill()
            rank.wait()
    return [line for line in lines if line.startswith("cmd=put")]


def test_under_slurm_a_rank_gives_its_address_in_one_line_that_slurm_can_read():
    (line,) = address_lines(SLURM_STEP_ID="0")
    assert len(line) < 1024


def test_a_layer_that_the_user_chose_is_kept():
    assert len(address_lines(SLURM_STEP_ID="0", MPIR_CVAR_CH4_NETMOD="ucx")) > 1
