cwlVersion: v1.2
class: CommandLineTool
doc: >-
  Part of a long arc-reduce run. A runner keeps nothing of a failed step, so here stopping after an
  output counts as success. Pass `run` to another leg, and at last to arc-reduce.cwl.

requirements:
  ResourceRequirement: {coresMin: $(inputs.threads)}
  InitialWorkDirRequirement:
    listing:
      - {entry: $(inputs.earlier_run), entryname: run, writable: true}

baseCommand: arc-reduce
arguments:
  - $(inputs.project.path)/$(inputs.manifest)
  - --output-dir=run
  - --threads=$(runtime.cores)
successCodes: [0, 75]
permanentFailCodes: [1, 2]

inputs:
  project:
    type: Directory
    doc: The folder that holds the manifest and every file that it names.
  manifest:
    type: string
    default: manifest.json
    doc: The manifest's path inside that folder.
  settings:
    type:
      type: array
      items: string
      inputBinding: {prefix: --set}
    default: []
    inputBinding: {}
    doc: KEY=VALUE, as for --set.
  threads:
    type: int
    default: 1
  rt:
    type: Directory
    inputBinding: {prefix: --rt-dir}
  ingest:
    type: Directory?
    inputBinding: {prefix: --ingest-dir}
    doc: For the velocities and halos of the observables.
  earlier_run:
    type: Directory?
    doc: The `run` of an earlier leg, to resume from.
  max_wall_time:
    type: string?
    inputBinding: {prefix: --max-wall-time}

outputs:
  run:
    type: Directory
    outputBinding: {glob: run}
  exit_status:
    type: int
    outputBinding: {outputEval: $(runtime.exitCode)}
