cwlVersion: v1.2
class: CommandLineTool
doc: Puts snapshots, grids and halo catalogs on the grid.

requirements:
  ResourceRequirement: {coresMin: $(inputs.threads)}
  InitialWorkDirRequirement:
    listing:
      - {entry: $(inputs.earlier_run), entryname: run, writable: true}

baseCommand: arc-ingest
arguments:
  - $(inputs.project.path)/$(inputs.manifest)
  - --output-dir=run
  - --threads=$(runtime.cores)
temporaryFailCodes: [75]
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
  earlier_run:
    type: Directory?
    doc: The `run` of an earlier leg, to resume from.

outputs:
  ingest:
    type: Directory
    outputBinding: {glob: run/ingest}
