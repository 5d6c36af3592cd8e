# pipeline/workflows, under the real snakemake, cwltool and Slurm. Each is skipped without its tool.
foreach(name snakemake cwl slurm)
  arc_add_test_run(workflow-${name} LABELS workflow COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/${name}.sh
                   ${PROJECT_BINARY_DIR}/bin)
endforeach()
