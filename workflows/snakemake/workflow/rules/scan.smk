"""A rule for each command. Early releases of Snakemake 9 cannot import a rule made in a loop.

A job that writes a summary first removes the table of an earlier run. Those jobs have priority
over the others, so the old table is gone before a bad sample can stop the run.
"""


rule regions:
    input: sample_file, annotation=sample_annotation("regions")
    output: **outputs("regions")
    wildcard_constraints: sample=sample_pattern("regions")
    log: log_file("regions")
    conda: "../envs/python.yaml"
    threads: 4
    resources: mem_mb=memory_mb("regions")
    priority: 1
    params: **parameters("regions")
    script: "../scripts/run_gcsweep.py"


rule windows:
    input: sample_file
    output: **outputs("windows")
    wildcard_constraints: sample=sample_pattern("windows")
    log: log_file("windows")
    conda: "../envs/python.yaml"
    threads: 4
    resources: mem_mb=memory_mb("windows")
    params: **parameters("windows")
    script: "../scripts/run_gcsweep.py"


rule cores:
    input: sample_file, annotation=sample_annotation("cores")
    output: **outputs("cores")
    wildcard_constraints: sample=sample_pattern("cores")
    log: log_file("cores")
    conda: "../envs/python.yaml"
    threads: 4
    resources: mem_mb=memory_mb("cores")
    priority: 1
    params: **parameters("cores")
    script: "../scripts/run_gcsweep.py"


rule domains:
    input: sample_file, annotation=sample_annotation("domains")
    output: **outputs("domains")
    wildcard_constraints: sample=sample_pattern("domains")
    log: log_file("domains")
    conda: "../envs/python.yaml"
    threads: 4
    resources: mem_mb=memory_mb("domains")
    priority: 1
    params: **parameters("domains")
    script: "../scripts/run_gcsweep.py"


rule longest:
    input: sample_file, annotation=sample_annotation("longest")
    output: **outputs("longest")
    wildcard_constraints: sample=sample_pattern("longest")
    log: log_file("longest")
    conda: "../envs/python.yaml"
    threads: 4
    resources: mem_mb=memory_mb("longest")
    priority: 1
    params: **parameters("longest")
    script: "../scripts/run_gcsweep.py"


rule densest:
    input: sample_file, annotation=sample_annotation("densest")
    output: **outputs("densest")
    wildcard_constraints: sample=sample_pattern("densest")
    log: log_file("densest")
    conda: "../envs/python.yaml"
    threads: 4
    resources: mem_mb=memory_mb("densest")
    priority: 1
    params: **parameters("densest")
    script: "../scripts/run_gcsweep.py"


rule islands:
    input: sample_file, annotation=sample_annotation("islands")
    output: **outputs("islands")
    wildcard_constraints: sample=sample_pattern("islands")
    log: log_file("islands")
    conda: "../envs/python.yaml"
    threads: 4
    resources: mem_mb=memory_mb("islands")
    priority: 1
    params: **parameters("islands")
    script: "../scripts/run_gcsweep.py"


rule measure:
    input: sample_file, bed=sample_bed, gff=sample_gff, annotation=sample_annotation("measure")
    output: **outputs("measure")
    wildcard_constraints: sample=sample_pattern("measure")
    log: log_file("measure")
    conda: "../envs/python.yaml"
    threads: 4
    resources: mem_mb=memory_mb("measure")
    priority: 1
    params: **parameters("measure")
    script: "../scripts/run_gcsweep.py"


rule strata:
    input: sample_file
    output: **outputs("strata")
    wildcard_constraints: sample=sample_pattern("strata")
    log: log_file("strata")
    conda: "../envs/python.yaml"
    threads: 4
    resources: mem_mb=memory_mb("strata")
    priority: 1
    params: **parameters("strata")
    script: "../scripts/run_gcsweep.py"


# A workflow that imports all our rules may have a `plot` of its own, or make SAMPLE.plot.svg itself.
if "plot" in PLAN["run"] or not SAMPLES:

    rule plot:
        input: sample_file, annotation=sample_annotation("plot")
        output: **outputs("plot")
        wildcard_constraints: sample=sample_pattern("plot")
        log: log_file("plot")
        conda: "../envs/python.yaml"
        threads: 4
        resources: mem_mb=memory_mb("plot")
        params: **parameters("plot")
        script: "../scripts/run_gcsweep.py"
