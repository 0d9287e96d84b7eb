"""Start MPI. Import this before pandas or Numba.

As it starts, MPICH sends the launcher a buffer that it has only partly filled. Once large libraries
have used that memory, the message can be too long for Slurm's PMI-2, and the job then hangs.
"""

from gprl.core.errors import no_mpi_library, reporting

__all__ = ["MPI"]

with reporting():
    try:
        from mpi4py import MPI
    except (ImportError, RuntimeError) as error:
        raise no_mpi_library(str(error).partition("\n")[0]) from None
