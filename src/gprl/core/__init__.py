"""What every stage needs: months, grids, stored files, errors, checked settings and Numba."""
