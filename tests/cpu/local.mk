rig_sources = \
	%D%/inline/hd6309.c \
	%D%/inline/m146805.c \
	%D%/inline/m6805.c \
	%D%/inline/m68hc05.c \
	%D%/inline/mc6809.c \
	%D%/rig.c %D%/rig.h
replay_sources = %D%/replay.c %D%/replay.h %D%/vector.c %D%/vector.h

c_tests += %D%/test
%C%_test_CPPFLAGS = $(test_cppflags)
%C%_test_CFLAGS = $(engine_cflags)
%C%_test_LDADD = $(test_libs)
%C%_test_LDFLAGS = -pthread
%C%_test_SOURCES = \
	$(replay_sources) \
	$(rig_sources) \
	%D%/agreement.c %D%/agreement.h \
	%D%/cases.h \
	%D%/main.c \
	%D%/test-68hc05.c \
	%D%/test-api.c \
	%D%/test-callbacks.c \
	%D%/test-engines.c \
	%D%/test-hidden-state.c \
	%D%/test-hooks.c \
	%D%/test-instructions.c \
	%D%/test-lines.c \
	%D%/test-map.c \
	%D%/test-random.c \
	%D%/test-regions.c \
	%D%/test-snapshots.c \
	%D%/test-ticks.c \
	%D%/test-vectors.c

EXTRA_PROGRAMS += %D%/replay
%C%_replay_CPPFLAGS = $(bench_cppflags)
%C%_replay_LDADD = lib6x09.la
%C%_replay_SOURCES = $(replay_sources) $(rig_sources) %D%/replay-main.c

python_tests += %D%/test_examples.py
EXTRA_DIST += tests/vectors
