$schema: "https://json-schema.org/draft/2020-12/schema"
description: Configuration of the gcsweep workflow
type: object
additionalProperties: false
properties:
  samples:
    description: >-
      The sample sheet, with the columns sample and path. A workflow that imports single rules
      and gives them its own inputs leaves it out.
    type: string
    minLength: 1
  outdir:
    description: The folder for the results. It cannot start with a hyphen or hold braces.
    type: string
    pattern: "^[^-{}][^{}]*$"
    default: results
  regions_args:
    description: Options for gcsweep regions, such as "--min-gc 65% --min-length 500".
    type: string
    default: ""
  windows_args:
    description: Options for gcsweep windows, such as "--size 100".
    type: string
    default: ""
