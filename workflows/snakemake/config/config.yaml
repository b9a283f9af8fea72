# Scans the repository's test data. workflow/schemas/config.schema.yaml describes each key.
samples: ../samples.csv
outdir: results
regions_args: ""
windows_args: ""
