# Passing SIMD vectors by value has two ABIs, but every function that does so is inlined.
WARNINGS += -Wno-psabi
