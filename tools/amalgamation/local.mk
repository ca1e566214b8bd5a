.PHONY: amalgamation
amalgamation:
	$(AM_V_GEN)CC='$(CC_FOR_BUILD)' python3 -B $(srcdir)/%D%/amalgamate.py .

CLEANFILES += 6x09.c 6x09.h
EXTRA_DIST += %D%/amalgamate.py %D%/c_names.py %D%/left-out.c %D%/6x09.c.in %D%/6x09.h.in

# The same compiler and flags as the library's. Each ratio is the library's speed over this file's.
.PHONY: bench-amalgamation
bench-amalgamation: amalgamation tests/bench/driving$(EXEEXT)
	$(AM_V_CC)$(CC) $(engine_cflags) $(CPPFLAGS) $(CFLAGS) -fPIC -shared 6x09.c -o amalgamation.so
	@$(AM_TESTS_ENVIRONMENT) M6X09_BASELINE=./amalgamation.so tests/bench/driving
CLEANFILES += amalgamation.so
