"""The table across samples."""


rule table:
    input:
        script=workflow.source_path("../../../scripts/sample_table.py"),
        summaries=all_summaries,
    output:
        table=OUTDIR / PLAN["table"],
    log:
        log_file("table", stem=""),
    localrule: True
    conda:
        "../envs/python.yaml"
    shell:
        "python3 {input.script:q} {input.summaries:q} > {output.table:q} 2> {log:q}"
