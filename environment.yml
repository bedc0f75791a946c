# conda env create -f environment.yml && conda activate seasonmemory && pip install --no-deps -e .
# With `--sdm conda`, Snakemake builds this for the jobs too.
name: seasonmemory
channels:
  - conda-forge
  - bioconda
dependencies:
  - python>=3.11
  - babel>=2.16
  - charset-normalizer>=3.4
  - epiweeks>=2.3
  - filelock>=4
  - fonttools>=4.50
  - jinja2>=3.1
  - matplotlib-base>=3.10
  - numpy>=2.0
  - pandas>=3.1
  - pillow>=11
  - platformdirs>=4
  - pyarrow>=18
  - pydantic>=2.10
  - python-calamine>=0.4
  - pyyaml>=6
  - requests>=2.32
  - rich>=13
  - scipy>=1.14
  - snakemake-minimal>=9.27,<10
  - statsmodels>=0.14.5
  - typer>=0.16
  - urllib3>=2.2
  - xlrd>=2
  - xlsxwriter>=3.2
  - pip
  - pip:
      - clevercsv>=0.8
      - matplotlib-fontja>=1.1
