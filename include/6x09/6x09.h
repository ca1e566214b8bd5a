/** @file
 * Everything in lib6x09. The headers of lib6x09-boards, and the header-only core, stand apart.
 */
#ifndef M6X09_6X09_H
#define M6X09_6X09_H

#include <6x09/asm.h>
#include <6x09/base.h>
#include <6x09/cpu.h>
#include <6x09/debug.h>
#include <6x09/disasm.h>
#include <6x09/engines.h>
#include <6x09/expression.h>
#include <6x09/gdb.h>
#include <6x09/harness.h>
#include <6x09/hints.h>
#include <6x09/hooks.h>
#include <6x09/image.h>
#include <6x09/inspect.h>
#include <6x09/model.h>
#include <6x09/profile.h>
#include <6x09/region.h>
#include <6x09/session.h>
#include <6x09/snapshot.h>
#include <6x09/symbols.h>
#include <6x09/text.h>
#include <6x09/trace.h>

#endif
