# libFuzzer targets. They need a tree configured with CC=clang and -fsanitize=fuzzer-no-link.
fuzzers = \
	%D%/asm %D%/commands %D%/description %D%/disasm %D%/engines %D%/expression %D%/gdb \
	%D%/image %D%/machine %D%/mcu %D%/ranges %D%/snapshot %D%/symbols %D%/translator %D%/wav
if HAVE_JANSSON
fuzzers += %D%/dap
endif
EXTRA_PROGRAMS += $(fuzzers)
EXTRA_DIST += %D%/model.h %D%/seeds
fuzz_flags = -fsanitize=fuzzer
fuzz_libs = lib6x09-boards.la lib6x09.la

%C%_asm_LDFLAGS = $(fuzz_flags)
%C%_asm_LDADD = $(fuzz_libs)
%C%_description_LDFLAGS = $(fuzz_flags)
%C%_description_LDADD = $(fuzz_libs)
%C%_disasm_LDFLAGS = $(fuzz_flags)
%C%_disasm_LDADD = $(fuzz_libs)
%C%_expression_LDFLAGS = $(fuzz_flags)
%C%_expression_LDADD = $(fuzz_libs)
%C%_gdb_LDFLAGS = $(fuzz_flags)
%C%_gdb_LDADD = $(fuzz_libs)
%C%_image_LDFLAGS = $(fuzz_flags)
%C%_image_LDADD = $(fuzz_libs)
%C%_machine_LDFLAGS = $(fuzz_flags)
%C%_machine_LDADD = $(fuzz_libs)
%C%_mcu_LDFLAGS = $(fuzz_flags)
%C%_mcu_LDADD = $(fuzz_libs)
%C%_ranges_LDFLAGS = $(fuzz_flags)
%C%_ranges_LDADD = $(fuzz_libs)
%C%_symbols_LDFLAGS = $(fuzz_flags)
%C%_symbols_LDADD = $(fuzz_libs)
%C%_wav_LDFLAGS = $(fuzz_flags)
%C%_wav_LDADD = $(fuzz_libs)
%C%_snapshot_LDFLAGS = $(fuzz_flags)
%C%_snapshot_LDADD = $(fuzz_libs) -lz

%C%_commands_LDFLAGS = $(fuzz_flags)
%C%_commands_LDADD = $(fuzz_libs)

%C%_dap_SOURCES = %D%/dap.c $(command_sources)
%C%_dap_CPPFLAGS = $(command_cppflags)
%C%_dap_LDFLAGS = $(fuzz_flags)
%C%_dap_LDADD = $(6x09_LDADD)

%C%_engines_SOURCES = %D%/engines.c tests/cpu/agreement.c $(rig_sources)
%C%_engines_CPPFLAGS = $(bench_cppflags)
%C%_engines_LDFLAGS = $(fuzz_flags)
%C%_engines_LDADD = $(fuzz_libs)

%C%_translator_SOURCES = %D%/translator.c $(difference_sources)
%C%_translator_CPPFLAGS = $(bench_cppflags)
%C%_translator_LDFLAGS = $(fuzz_flags)
%C%_translator_LDADD = $(fuzz_libs)

# Runs each target from its seeds. What it finds stays in tests/fuzz/corpus for the next run.
fuzz_runs = $(addsuffix -run,$(fuzzers))
FUZZ_OPTIONS = -seed=1 -runs=$(fuzz_count)
fuzz_count = 2000
$(patsubst %,%D%/%-run,commands dap disasm engines ranges translator): fuzz_count = 250
.PHONY: fuzz $(fuzz_runs)
fuzz: $(fuzz_runs)
$(fuzz_runs): %D%/%-run: %D%/%$(EXEEXT)
	@$(MKDIR_P) %D%/corpus/$*
	@$< $(FUZZ_OPTIONS) -timeout=60 -close_fd_mask=3 -artifact_prefix=$<- %D%/corpus/$* $(srcdir)/%D%/seeds/$* \
	    >$<.out 2>&1 || { tail -n 60 $<.out; exit 1; }
	@echo "$*: $$(tail -n 1 $<.out)"
