# Runs a Verilog core in lockstep with an installed lib6x09. See README.md.
DESIGN = tiny6809.v
PROGRAM = fibonacci.asm
CYCLES = 1000000
PLUSARGS =
FAULT = 0

ifeq ($(DESIGN),tiny6809.v)
VERILATOR_FLAGS = -Wall -GFAULT=$(FAULT)
else
VERILATOR_FLAGS = -Wno-fatal
endif
OUT = obj_dir/$(basename $(notdir $(firstword $(DESIGN))))-$(FAULT)
M6X09_CFLAGS = $(shell pkg-config --cflags lib6x09-boards)
M6X09_LIBS = $(shell pkg-config --libs lib6x09-boards lib6x09)

run: $(OUT)/lockstep
	$(OUT)/lockstep "$(PROGRAM)" $(CYCLES) $(PLUSARGS)

$(OUT)/lockstep: $(DESIGN) lockstep.cpp
	$(if $(M6X09_LIBS),,$(error lib6x09 is not installed, or not on PKG_CONFIG_PATH))
	mkdir -p $(OUT)
	verilator --cc --exe --build $(VERILATOR_FLAGS) --prefix Vcore --Mdir $(OUT) -o lockstep \
		-CFLAGS "-Wall $(M6X09_CFLAGS)" -LDFLAGS "$(M6X09_LIBS)" $(abspath $^) >$(OUT)/build.log

.PHONY: run
