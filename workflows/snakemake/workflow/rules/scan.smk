"""A rule for each command. Early releases of Snakemake 9 cannot import a rule made in a loop."""


rule regions:
    input: sample_file
    output: **outputs("regions")
    wildcard_constraints: sample=sample_pattern("regions")
    log: log_file("regions")
    conda: "../envs/python.yaml"
    threads: 4
    resources: mem_mb=memory_mb("regions")
    params: **parameters("regions")
    shell: command_line("regions")


rule windows:
    input: sample_file
    output: **outputs("windows")
    wildcard_constraints: sample=sample_pattern("windows")
    log: log_file("windows")
    conda: "../envs/python.yaml"
    threads: 4
    resources: mem_mb=memory_mb("windows")
    params: **parameters("windows")
    shell: command_line("windows")


rule cores:
    input: sample_file
    output: **outputs("cores")
    wildcard_constraints: sample=sample_pattern("cores")
    log: log_file("cores")
    conda: "../envs/python.yaml"
    threads: 4
    resources: mem_mb=memory_mb("cores")
    params: **parameters("cores")
    shell: command_line("cores")


rule longest:
    input: sample_file
    output: **outputs("longest")
    wildcard_constraints: sample=sample_pattern("longest")
    log: log_file("longest")
    conda: "../envs/python.yaml"
    threads: 4
    resources: mem_mb=memory_mb("longest")
    params: **parameters("longest")
    shell: command_line("longest")


rule densest:
    input: sample_file
    output: **outputs("densest")
    wildcard_constraints: sample=sample_pattern("densest")
    log: log_file("densest")
    conda: "../envs/python.yaml"
    threads: 4
    resources: mem_mb=memory_mb("densest")
    params: **parameters("densest")
    shell: command_line("densest")


rule islands:
    input: sample_file
    output: **outputs("islands")
    wildcard_constraints: sample=sample_pattern("islands")
    log: log_file("islands")
    conda: "../envs/python.yaml"
    threads: 4
    resources: mem_mb=memory_mb("islands")
    params: **parameters("islands")
    shell: command_line("islands")


rule measure:
    input: sample_file, bed=sample_bed
    output: **outputs("measure")
    wildcard_constraints: sample=sample_pattern("measure")
    log: log_file("measure")
    conda: "../envs/python.yaml"
    threads: 4
    resources: mem_mb=memory_mb("measure")
    params: **parameters("measure")
    shell: command_line("measure")


rule strata:
    input: sample_file
    output: **outputs("strata")
    wildcard_constraints: sample=sample_pattern("strata")
    log: log_file("strata")
    conda: "../envs/python.yaml"
    threads: 4
    resources: mem_mb=memory_mb("strata")
    params: **parameters("strata")
    shell: command_line("strata")
