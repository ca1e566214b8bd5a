command_sources += \
	%D%/inputs.c %D%/inputs.h \
	%D%/mcu.c \
	%D%/parts.c %D%/parts.h \
	%D%/uart.c %D%/uart.h \
	%D%/vcd.c %D%/vcd.h
