# conda env create -f environment.yml && conda activate seasonmemory && pip install --no-deps -e .
# With `--sdm conda`, Snakemake builds this for the jobs too.
name: seasonmemory
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - babel>=2.16
  - charset-normalizer>=3.4
  - filelock>=4
  - fonttools>=4.50
  - jinja2>=3.1
  - markupsafe>=2.1
  - matplotlib-base>=3.10.7
  - numpy>=2.0
  - pandas>=3.0
  - pillow>=11
  - platformdirs>=4
  - pyarrow>=19.0.1
  - pydantic>=2.11
  - pyyaml>=6
  - requests>=2.33
  - rich>=13
  - scipy>=1.14
  - statsmodels>=0.14.6
  - typer>=0.16
  - urllib3>=2.2
  - xlrd>=2
  - xlsxwriter>=3.2
  - pip
  - pip:
      - clevercsv>=0.8
      - epiweeks>=2.3
      - matplotlib-fontja>=1.1
      - python-calamine>=0.10
      - snakemake>=9.27,<9.28
