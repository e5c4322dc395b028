# conda env create -f environment.yml, then conda activate cg-teach, then cg-teach lab
name: cg-teach
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.11  # one version, since Binder reads no range
  - anywidget>=0.9
  - ipywidgets>=7.7
  - jupyterlab>=4.4
  - matplotlib>=3.9
  - numpy>=2.0
  - pillow>=10.1
  - scipy>=1.15
  - sympy>=1.13
  - tqdm>=4.66
  - traitlets>=5.7
  - pip
  - pip:
      - jupyterlab-slideshow>=0.3.4
      - pyamg>=5.2; platform_system != 'Windows' or platform_machine != 'ARM64'
      - -e .
