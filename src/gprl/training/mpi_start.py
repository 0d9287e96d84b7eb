"""Start MPI, on a network layer that works with the launcher."""

import os
from importlib import metadata

from gprl.core.errors import no_mpi_library, reporting

__all__ = ["MPI"]

# Each rank gives the launcher its network address. On UCX, the `mpich` wheel's default layer, 4 kB
# of unrelated memory go with it. Depending on what that holds, a line can exceed the 1,024 bytes
# that Slurm reads, and the job hangs. On OFI, the wheel's other layer, the address is one short
# line. A site's own MPI may lack OFI, so it is left alone.
if "SLURM_STEP_ID" in os.environ and any(metadata.distributions(name="mpich")):
    os.environ.setdefault("MPIR_CVAR_CH4_NETMOD", "ofi")

with reporting():
    try:
        from mpi4py import MPI
    except (ImportError, RuntimeError) as error:
        raise no_mpi_library(str(error).partition("\n")[0]) from None
