.PHONY: gallery

# Redraws docs/images from the examples and the tutorial.
gallery: $(BUILD)/subdiv
	$(BUILD)/subdiv tools/gallery.lua docs/images
