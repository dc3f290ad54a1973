PEER_LIBS_bfr := -losdCPU

# At -O2 gcc vectorises only loops whose length it knows, and a grid's rows vary.
$(BUILD)/obj/src/limit/grid_stencils.o $(BUILD)/obj/src/limit/grid_layout.o: COMPILE += -ftree-vectorize
