KERNEL_LIBS += -lpng
