# `make` runs tiny6809.v in lockstep with an installed lib6x09. `make FAULT=1` shows a difference.
# See docs/other-cores.md.
FAULT = 0
OUT = obj_dir/fault-$(FAULT)
M6X09_CFLAGS = $(shell pkg-config --cflags lib6x09-boards)
M6X09_LIBS = $(shell pkg-config --libs lib6x09-boards lib6x09)

run: $(OUT)/lockstep
	$(OUT)/lockstep fibonacci.asm 1000000

$(OUT)/lockstep: tiny6809.v lockstep.cpp
	mkdir -p $(OUT)
	verilator --cc --exe --build -Wall --prefix Vcore -GFAULT=$(FAULT) --Mdir $(OUT) -o lockstep \
		-CFLAGS "-Wall $(M6X09_CFLAGS)" -LDFLAGS "$(M6X09_LIBS)" $(abspath $^)

.PHONY: run
