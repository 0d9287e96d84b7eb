# For `snakemake --sdm conda`. The package itself comes from the workflow's own folder.
channels:
  - conda-forge
  - bioconda
  - nodefaults
dependencies:
  - python>=3.11
  - defusedxml>=0.7
  - jinja2>=3.1
  - jsonschema>=4.18
  - matplotlib>=3.9
  - mpi4py>=4.1
  - mpich>=4.3
  - numba>=0.61
  - numpy>=2.0
  - openpyxl>=3.1
  - pandas>=3.0
  - psutil>=5.9
  - pyarrow>=17
  - pygments>=2.17
  - pyyaml>=6
  - requests>=2.31
  - scipy>=1.13
  - snakemake>=9.11,<10
  - snakemake-executor-plugin-slurm>=2
  - tqdm>=4.66
  - urllib3>=2
