# For `conda env create` and `snakemake --sdm conda`. The package itself comes from the workflow's
# own folder. The versions are those of pyproject.toml.
name: gprl
channels:
  - conda-forge
dependencies:
  - python>=3.11,<3.14 # on 3.14, pip needs a C compiler for one of Snakemake's libraries
  - chardet>=7.4.3,<8
  - defusedxml>=0.7.1
  - filelock>=3.32
  - jinja2>=3.1
  - jsonschema>=4.21
  - matplotlib-base>=3.10
  - mpi4py>=4.1
  - mpich>=5.0
  - numba>=0.64,<0.69
  - numpy>=2.4.5
  - openpyxl>=3.1.5
  - pandas>=3.0
  - pillow>=10.4
  - psutil>=6.0
  - pyarrow>=17.0
  - pygments>=2.17
  - pyyaml>=6.0.3
  - requests>=2.33
  - scipy>=1.15
  - tqdm>=4.66
  - urllib3>=2.2
  - xopen>=2.1
  - pip
  - pip: # conda-forge has no Snakemake
      - snakemake>=9.20,<10
      - snakemake-executor-plugin-slurm>=2.8
