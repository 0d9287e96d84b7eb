# For `snakemake --sdm conda`. The package itself comes from the workflow's own folder.
channels:
  - conda-forge
  - bioconda
  - nodefaults
dependencies:
  - python>=3.11
  - defusedxml>=0.7
  - filelock>=4.6
  - jinja2>=3.1
  - jsonschema>=4.26
  - matplotlib>=3.11
  - mpi4py>=4.1
  - mpich>=5.0
  - numba>=0.68,<0.69
  - numpy>=2.4
  - openpyxl>=3.1
  - pandas>=3.1
  - pillow>=12.0
  - psutil>=7.2
  - pyarrow>=26.0
  - pygments>=2.21
  - pyyaml>=6.0
  - requests>=2.34
  - scipy>=1.17
  - snakemake>=9.27,<10
  - snakemake-executor-plugin-slurm>=2.8
  - tqdm>=4.70
  - urllib3>=2.8
