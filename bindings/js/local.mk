# `make js` builds the npm package, lib6x09.tgz. No other target needs Node or clang.
WASM_CC = clang
WASM_CFLAGS = -O2
NPM = npm

js_source = $(srcdir)/%D%
wasm_cc = $(WASM_CC) --target=wasm32-wasi
wasm_sources = $(filter %.c,$(engine_sources) $(library_sources) $(boards_sources))
wasm_objects = $(wasm_sources:%.c=wasm/%.o)

# Only the mapped engines repay the minutes that inlining every operation takes.
wasm_compact = $(if $(filter %-mapped.c,$<),,-DM6X09_CORE_COMPACT)

# No -mtail-call: clang 14 then leaks stack at each indirect call that ends a function.
wasm/%.o: %.c
	$(AM_V_CC)$(MKDIR_P) $(@D) && \
	$(wasm_cc) -std=c11 -fvisibility=hidden -mbulk-memory -msign-ext -Wall -Wextra \
	    -I. $(AM_CPPFLAGS) $(wasm_compact) $(WASM_CFLAGS) -MMD -MP -c -o $@ $<

$(boards_sources:%.c=wasm/%.o): | $(firmware_arrays)
-include $(wildcard $(wasm_objects:.o=.d))

# The stack comes first, so overflowing it traps. src/wasm.ts supplies the memory.
wasm/lib6x09.wasm: $(wasm_objects)
	$(AM_V_CCLD)$(wasm_cc) -mexec-model=reactor -o $@ $^ \
	    -Wl,--export-dynamic,--export=malloc,--export=free,--export-table,--growable-table \
	    -Wl,--stack-first,-z,stack-size=1048576,--import-memory,--initial-memory=2097152,--strip-all

$(js_source)/node_modules/.package-lock.json: $(js_source)/package-lock.json
	$(AM_V_GEN)cd $(js_source) && $(NPM) ci --no-audit --no-fund --loglevel=error

$(js_source)/dist/lib6x09.wasm: wasm/lib6x09.wasm $(js_source)/node_modules/.package-lock.json \
                                $(wildcard $(js_source)/src/*.ts $(js_source)/*.json)
	$(AM_V_GEN)rm -rf $(@D) && (cd $(js_source) && $(NPM) run --silent build) && \
	cp $(srcdir)/COPYING wasm/lib6x09.wasm $(@D)

lib6x09.tgz: $(js_source)/dist/lib6x09.wasm %D%/README.md
	$(AM_V_GEN)mv "$$($(NPM) pack --silent $(abs_srcdir)/%D%)" $@

.PHONY: js
js: lib6x09.tgz

CLEANFILES += lib6x09.tgz wasm/lib6x09.wasm $(wasm_objects) $(wasm_objects:.o=.d)
EXTRA_DIST += \
	%D%/.npmrc %D%/README.md %D%/eslint.config.mjs %D%/package.json %D%/package-lock.json \
	%D%/tsconfig.json %D%/src %D%/test
