# conda env create -f environment.yml && conda activate mdslab && mdslab lab
name: mdslab
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - charset-normalizer>=3.3
  - ipywidgets>=7.7.2
  - jupyterlab>=4.2
  - jupytext>=1.16.4
  - matplotlib>=3.9
  - myst-parser>=4.0
  - nbclient>=0.10
  - nbval>=0.11
  - numpy>=2.0
  - openpyxl>=3.1.3
  - pillow>=10.1
  - psutil>=5.7
  - scipy>=1.13
  - sphinx>=8.1
  - sphinx-book-theme>=1.1.4
  - tqdm>=4.66
  - pip
  - pip:
      - sphinx-mathjax-offline>=0.0.2
      - sphinx-revealjs>=3.2.1
      - --editable .
