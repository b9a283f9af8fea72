# No conda package of gcsweep is published. The rules take it from PATH, which conda keeps.
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.11
