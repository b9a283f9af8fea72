// The functions of main.nf. They do what nf-core's pipelines do with the nf-schema plugin, which
// would have to be downloaded.

// A site's parameters may be of any class, and JSON takes few.
def asText(value) {
    return value instanceof List ? value.collect { item -> item?.toString() } : value?.toString()
}

// Return what scripts/plan.py prints, or stop the run with the faults that it finds.
def makePlan(script, given, commandLine) {
    def settings = given.collectEntries { name, value -> [name, asText(value)] }
    def typed = (commandLine =~ /\s'?--(\w+)/).collect { match -> match[1] }
    def request = groovy.json.JsonOutput.toJson([engine: 'nextflow', settings: settings, typed: typed])
    def child = new ProcessBuilder(['python3', '-B', script.toString()]).redirectErrorStream(true).start()
    child.outputStream.withWriter('UTF-8') { writer -> writer.write(request) }
    def printed = child.inputStream.getText('UTF-8')
    if (child.waitFor() != 0) {
        error(printed.trim())
    }
    def plan = new groovy.json.JsonSlurperClassic().parseText(printed)
    plan.warnings.each { warning -> log.warn(warning) }
    if (!plan.samples) {
        error('no sample sheet: give one with --input FILE or --samples FILE')
    }
    return plan
}

// Nextflow reads --outdir 1.10 as the number 1.1, which is another run's folder.
def checkOutdir(outdir, commandLine) {
    def typed = (commandLine =~ /--outdir[= ]'?([\d.]+)/).collect { match -> match[1] }
    if (outdir instanceof Number && typed && typed.last() != outdir.toString()) {
        error("--outdir ${typed.last()} is read as the number ${outdir}; write ./${typed.last()}")
    }
}

// Remove a published file now, and again at the end unless the run succeeds. An earlier run's file
// would look current. This run's may lack a sample, because a failed job ends its channel before
// the engine cancels the run. A run that succeeds publishes the file anew, even from the cache.
def keepOnlyIfRunSucceeds(path) {
    java.nio.file.Files.deleteIfExists(path)
    // In the handler, the name `workflow` is null.
    def run = workflow
    run.onComplete {
        // `success` is still true after an ignored failure, although the run exits with an error.
        if (!run.success || run.stats.ignoredCount > 0) {
            java.nio.file.Files.deleteIfExists(path)
        }
    }
}

// Return the text of --help, from the schema of the parameters.
def helpText(schemaFile) {
    def schema = new groovy.json.JsonSlurper().parseText(schemaFile.getText('UTF-8'))
    def groups = schema['$defs'].values().collect { group ->
        def lines = group['properties'].collect { name, parameter ->
            def fallback = parameter['default'] ? " [default: ${parameter['default']}]" : ''
            "  --${name.padRight(17)} ${parameter.description}${fallback}"
        }
        ["${group.title}. ${group.description}", lines].flatten().join('\n')
    }
    def heading = "gcsweep ${workflow.manifest.version}: ${schema.description}"
    def usage = "Usage: nextflow run ${workflow.projectDir} -resume --input samples.csv --outdir results"
    return [heading, usage, groups].flatten().join('\n\n')
}

// Return the software versions in the form that MultiQC reads, from [process, tool, version] lists.
// Versions are quoted, or YAML would read 3.10 as the number 3.1.
def versionsYaml(versions) {
    def lines = versions.collect { process, tool, version -> "${process}:\n  ${tool}: '${version}'\n" }
    def pipeline = "Workflow:\n  gcsweep: '${workflow.manifest.version}'\n  Nextflow: '${workflow.nextflow.version}'\n"
    return lines.sort().join('') + pipeline
}
