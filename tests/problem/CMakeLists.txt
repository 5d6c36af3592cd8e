arc_add_tests(LINK arc_problem)
