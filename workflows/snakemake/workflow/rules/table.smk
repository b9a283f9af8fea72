"""The table across samples."""


rule table:
    input:
        script=workflow.source_path("../../../scripts/sample_table.py"),
        summaries=for_each_sample(".summary.json"),
    output:
        table=OUTDIR / "gcsweep_mqc.tsv",
    log:
        "logs/gcsweep/table.log",
    localrule: True
    conda:
        "../envs/python.yaml"
    shell:
        "python3 {input.script:q} {input.summaries:q} > {output.table:q} 2> {log:q}"
