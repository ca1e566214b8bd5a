#ifndef TOOLS_MCU_UART_H
#define TOOLS_MCU_UART_H

#include "report.h"

#include <6x09/mcu.h>

/* Connects the console as --uart says, such as "tx=pb3,rx=pb2,baud=1920". */
outcome connect_uart(m6x09_mcu *mcu, const char *text);

#endif
