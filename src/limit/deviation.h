/* How far a cell's triangles are from the surface, and what cut would bring them nearest. */
#pragma once

#include "limit/cells.h"

/* Sets the cell's `cut` and `forecast`, and its diagonal if it has none. */
void cell_judge(const Cells *cells, Cursor *cursor, double tolerance, Cell *cell);
