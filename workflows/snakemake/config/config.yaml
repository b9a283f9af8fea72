# Scans the repository's test data. docs/pipelines.md describes each key.
samples: ../samples.csv
outdir: results
commands: [regions, windows, domains]
regions_args: ""
windows_args: ""
domains_args: ""
