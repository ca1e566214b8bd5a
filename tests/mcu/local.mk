c_tests += %D%/test
%C%_test_SOURCES = \
	%D%/adc.c \
	%D%/applications.c \
	%D%/bus.c \
	%D%/console.c \
	%D%/eprom.c \
	%D%/interrupts.c \
	%D%/load.c \
	%D%/m68hc05/c-series.c %D%/m68hc05/c-series.h \
	%D%/m68hc05/parts.c \
	%D%/m68hc05/resets.c \
	%D%/m68hc05/sci.c \
	%D%/m68hc05/spi.c \
	%D%/m68hc05/timer.c \
	%D%/parts.c \
	%D%/pll.c \
	%D%/ports.c \
	%D%/rig.c %D%/rig.h \
	%D%/snapshots.c \
	%D%/timer.c \
	%D%/timer-model.c
%C%_test_CPPFLAGS = $(test_cppflags)
%C%_test_LDADD = $(test_libs)

python_tests += %D%/test_command.py %D%/test_console.py %D%/test_examples.py

check_PROGRAMS += examples/mcu/serial examples/mcu/synthesizer
examples_mcu_serial_SOURCES = examples/mcu/serial.c examples/mcu/assemble.h
examples_mcu_serial_LDADD = lib6x09-boards.la lib6x09.la
examples_mcu_synthesizer_SOURCES = examples/mcu/synthesizer.c examples/mcu/assemble.h
examples_mcu_synthesizer_LDADD = lib6x09-boards.la lib6x09.la

EXTRA_DIST += %D%/programs examples/mcu/serial.asm examples/mcu/synthesizer.asm

benchmarks += %D%/bench
%C%_bench_SOURCES = %D%/bench.c
%C%_bench_CPPFLAGS = $(bench_cppflags)
%C%_bench_LDADD = $(bench_libs)
