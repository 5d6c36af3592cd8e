cwlVersion: v1.2
class: Workflow
doc: >-
  From snapshots to tables. Each stage runs as a leg that stops at the limits given, and a step
  that resumes it and ends it. For a longer run, repeat the leg.

inputs:
  project: Directory
  manifest: {type: string, default: manifest.json}
  settings: {type: "string[]", default: []}
  threads: {type: int, default: 1}
  backend: string?
  max_wall_time: string?
  max_steps: int?

steps:
  ingest_leg:
    run: arc-ingest-leg.cwl
    in:
      project: project
      manifest: manifest
      settings: settings
      threads: threads
      max_wall_time: max_wall_time
    out: [run, exit_status]
  ingest_step:
    run: arc-ingest.cwl
    in:
      project: project
      manifest: manifest
      settings: settings
      threads: threads
      earlier_run: ingest_leg/run
    out: [ingest]
  first_leg:
    run: arc-rt-leg.cwl
    in:
      project: project
      manifest: manifest
      settings: settings
      threads: threads
      backend: backend
      ingest: ingest_step/ingest
      max_wall_time: max_wall_time
      max_steps: max_steps
    out: [run, exit_status]
  rt_step:
    run: arc-rt.cwl
    in:
      project: project
      manifest: manifest
      settings: settings
      threads: threads
      backend: backend
      ingest: ingest_step/ingest
      earlier_run: first_leg/run
    out: [rt]
  reduce_leg:
    run: arc-reduce-leg.cwl
    in:
      project: project
      manifest: manifest
      settings: settings
      threads: threads
      rt: rt_step/rt
      ingest: ingest_step/ingest
      max_wall_time: max_wall_time
    out: [run, exit_status]
  reduce_step:
    run: arc-reduce.cwl
    in:
      project: project
      manifest: manifest
      settings: settings
      threads: threads
      rt: rt_step/rt
      ingest: ingest_step/ingest
      earlier_run: reduce_leg/run
    out: [reduce]

outputs:
  rt: {type: Directory, outputSource: rt_step/rt}
  reduce: {type: Directory, outputSource: reduce_step/reduce}
  first_leg_status: {type: int, outputSource: first_leg/exit_status}
  ingest_leg_status: {type: int, outputSource: ingest_leg/exit_status}
  reduce_leg_status: {type: int, outputSource: reduce_leg/exit_status}
