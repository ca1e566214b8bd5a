c_tests += %D%/test
%C%_test_SOURCES = %D%/main.c %D%/suites.h %D%/programs.c %D%/programs.h \
	%D%/banked.c %D%/described.c %D%/dialogues.c %D%/disks.c %D%/every_board.c %D%/rig.c \
	%D%/rig.h %D%/serial_boards.c
%C%_test_CPPFLAGS = $(test_cppflags)
%C%_test_LDADD = $(test_libs)

python_tests += %D%/test_board_command.py %D%/test_board_terminal.py \
	%D%/test_described_command.py %D%/test_disk_command.py
EXTRA_DIST += %D%/disk.asm %D%/echo.asm %D%/echo05.asm %D%/tasks.asm examples/boards

benchmarks += %D%/bench
%C%_bench_SOURCES = %D%/bench.c %D%/programs.c %D%/programs.h
%C%_bench_CPPFLAGS = $(bench_cppflags)
%C%_bench_LDADD = $(bench_libs)
