# Nothing here takes time to run, and CLI11 is slow to optimise.
arc_add_layer(IDLE PUBLIC arc_rt_stage
              PRIVATE arc_calibration arc_checkpoint arc_ingest_stage arc_reduce_stage CLI11::CLI11)
target_compile_definitions(arc_commands PRIVATE ARC_MPIEXEC="${MPIEXEC_EXECUTABLE}")
