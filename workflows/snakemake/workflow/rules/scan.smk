"""The jobs of one sample."""


rule regions:
    input:
        sample_file,
    output:
        bed=OUTDIR / "{sample}.bed",
        summary=OUTDIR / "{sample}.summary.json",
        report=OUTDIR / "{sample}.report.html",
    log:
        "logs/gcsweep/{sample}.regions.log",
    conda:
        "../envs/python.yaml"
    threads: 4
    resources:
        mem_mb=memory_mb(REGIONS_OPTIONS),
    params:
        options=REGIONS_OPTIONS,
    shell:
        "gcsweep regions {input:q} {params.options:q} -t {threads} -o {output.bed:q}"
        " --summary {output.summary:q} --report {output.report:q} 2> {log:q}"


rule windows:
    input:
        sample_file,
    output:
        bigwig=OUTDIR / "{sample}.bw",
    log:
        "logs/gcsweep/{sample}.windows.log",
    conda:
        "../envs/python.yaml"
    threads: 4
    resources:
        mem_mb=memory_mb(WINDOWS_OPTIONS),
    params:
        options=WINDOWS_OPTIONS,
    shell:
        "gcsweep windows {input:q} {params.options:q} -t {threads} -o {output.bigwig:q}"
        " 2> {log:q}"
