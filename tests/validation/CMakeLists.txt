arc_add_tests(LINK arc_solver_support ARC::arc LABELS validation)
arc_add_shared_tests(validation)
