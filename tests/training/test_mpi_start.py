import subprocess
import sys


def test_the_job_starts_mpi_before_it_loads_the_large_libraries():
    """Otherwise some jobs hang under Slurm, as `gprl.training.mpi_start` explains."""
    code = "import sys, gprl.training.job; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert loaded.index("mpi4py.MPI") < min(map(loaded.index, ("pandas", "numba", "pyarrow")))
