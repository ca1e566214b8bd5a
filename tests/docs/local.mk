python_tests += %D%/test_links.py %D%/test_tutorial.py

check_PROGRAMS += $(tutorial_programs)
tutorial_programs = \
	examples/tutorial/banks examples/tutorial/debug examples/tutorial/flat examples/tutorial/run
tutorial_computer = \
	examples/tutorial/computer.c examples/tutorial/computer.h examples/tutorial/files.h
examples_tutorial_flat_LDADD = lib6x09.la
examples_tutorial_banks_LDADD = lib6x09.la
examples_tutorial_run_SOURCES = examples/tutorial/run.c $(tutorial_computer)
examples_tutorial_run_LDADD = lib6x09-boards.la lib6x09.la
examples_tutorial_debug_SOURCES = examples/tutorial/debug.c $(tutorial_computer)
examples_tutorial_debug_LDADD = lib6x09-boards.la lib6x09.la
EXTRA_DIST += examples/tutorial/banks.asm examples/tutorial/echo.asm
