# Assembles the firmware that sources.mk lists. A board includes the result:
#
#     static const uint8_t monitor[] = {
#     #include "lib6x09/boards/NAME/monitor.inc"
#     };
#
# Bytes that the source leaves unset are FF, as in an erased EPROM. One outside the range, or a
# warning, fails the build.
firmware_arrays = $(patsubst %.asm,%.inc,$(filter %.asm,$(subst :, ,$(firmware))))

$(firmware_arrays): %.inc: %.asm $(firmware_sources) %D%/assemble-firmware
	$(AM_V_GEN)$(MKDIR_P) $(@D) && \
	$(firmware_tool) $< $@ $(wordlist 2,4,$(subst :, ,$(filter $*.asm:%,$(firmware))))

$(lib6x09_boards_la_OBJECTS): | $(firmware_arrays)

# The library itself may be for another machine, so the tool has its own copy of the assembler.
firmware_tool = %D%/assemble-firmware
firmware_tool_sources = \
	$(firmware_tool_main) $(firmware_tool_needs) $(filter lib6x09/asm/%,$(library_sources))

$(firmware_tool): $(firmware_tool_sources)
	$(AM_V_GEN)$(MKDIR_P) $(@D) && \
	$(CC_FOR_BUILD) -std=c11 $(AM_CPPFLAGS) $(CFLAGS_FOR_BUILD) -o $@ $(filter %.c,$^)

EXTRA_DIST += $(firmware_tool_main) $(firmware_sources)
CLEANFILES += $(firmware_tool) $(firmware_arrays)
