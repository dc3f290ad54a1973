/* The classical schemes that have no crease rules, and their limits. */
#pragma once

#include "scheme/scheme.h"

extern const Scheme SCHEME_DOO_SABIN, SCHEME_HERMITE, SCHEME_SQRT3, SCHEME_BUTTERFLY;
extern const Scheme SCHEME_KOBBELT, SCHEME_MIDEDGE;

/* The same faces with every vertex at its limit point, and limit normals. Under Doo-Sabin and
 * midedge a vertex stands for the face that replaces it. Only stepping_limit calls these. */
const Mesh *doo_sabin_limit(Task *task, const Mesh *mesh);
const Mesh *hermite_limit(Task *task, const Mesh *mesh);
const Mesh *sqrt3_limit(Task *task, const Mesh *mesh);
const Mesh *butterfly_limit(Task *task, const Mesh *mesh);
const Mesh *kobbelt_limit(Task *task, const Mesh *mesh);
const Mesh *midedge_limit(Task *task, const Mesh *mesh);
