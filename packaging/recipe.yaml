# The conda package, built from this checkout. See docs/install.md.
package:
  name: gcsweep
  version: 0.4.0

source:
  path: ..

build:
  number: 0
  script:
    - cargo install --locked --no-track --path . --root "$PREFIX"
    - python packaging/licences.py > LICENSE-THIRD-PARTY.txt
    - bash packaging/share.sh "$PREFIX/bin/gcsweep" "$PREFIX"

requirements:
  build:
    - ${{ compiler("rust") }}
    - ${{ compiler("c") }}
    - ${{ stdlib("c") }}
    - python

tests:
  - package_contents:
      bin:
        - gcsweep
      files:
        - share/man/man1/gcsweep.1
  - script:
      - gcsweep domains test-data/lambda.fa.gz | grep poor
    files:
      source:
        - test-data/lambda.fa.gz

about:
  summary: Find GC-rich and AT-rich regions in FASTA and FASTQ, exactly
  license: MIT AND OFL-1.1
  license_file:
    - LICENSE
    - LICENSE-THIRD-PARTY.txt
