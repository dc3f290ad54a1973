# `make specs SPECS=tests/spec/mesh_spec.lua` runs some of the specs.
SPECS ?= tests/spec
UNIT_TESTS := $(patsubst tests/unit/%.c,$(BUILD)/tests/%,$(wildcard tests/unit/*_test.c))

.PHONY: specs unit-tests

# busted runs inside the program, which makes it Lua 5.4 whatever `lua` is.
specs: all
	@$(RM) -r $(BUILD)/tmp && mkdir -p $(BUILD)/tmp
	TMPDIR=$(abspath $(BUILD)/tmp) SUBDIV=$(abspath $(BUILD)/subdiv) \
	  $(BUILD)/subdiv tests/run.lua $(SPECS)

unit-tests: $(UNIT_TESTS)
	@set -e; for test in $^; do $$test; done

$(BUILD)/tests/%: tests/unit/%.c $(wildcard tests/unit/*.h) $(BUILD)/kernel.a
	@mkdir -p $(@D)
	$(COMPILE) $(LDFLAGS) -o $@ $< $(BUILD)/kernel.a $(KERNEL_LIBS)
