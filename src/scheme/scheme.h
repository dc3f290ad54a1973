/* The table of surface schemes, and what is checked before any of them runs. */
#pragma once

#include "mesh/mesh.h"

typedef enum { CREASES_DECAY, CREASES_SHARP, CREASES_SMOOTH } CreaseMode;

enum { LEVEL_LIMIT = 64, SCHEME_OPTION_LIMIT = 2 };

/* One step of a plan. */
typedef struct {
    int levels;
    CreaseMode creases;
    double options[SCHEME_OPTION_LIMIT]; /* as in Scheme.options; a choice by its position */
    const void *definition;              /* the weights of a scheme that a script defined */
} Step;

/* A number, or one of `choices` (ending in NULL; the first is the default). */
typedef struct {
    const char *name;
    double fallback;
    const char *const *choices;
} SchemeOption;

typedef struct {
    const char *name;
    bool needs_triangles, needs_manifold, has_crease_rules;
    int growth;     /* a level multiplies the corners by about this */
    int child_size; /* corners in a typical new face */
    SchemeOption options[SCHEME_OPTION_LIMIT];

    /* Does all the step's levels, at least one, on a mesh that meets the needs above. */
    const Mesh *(*refine)(Task *task, const Mesh *mesh, const Step *step);
} Scheme;

/* Ends in NULL. */
extern const Scheme *const SCHEMES[];

/* Fails, naming the element, on a mesh that does not meet the scheme's needs. */
bool scheme_accepts(Task *task, const Scheme *scheme, const Mesh *mesh);

/* Checks the scheme's needs and the result's size, drops sharpness for CREASES_SMOOTH, refines,
 * and records the level and the scheme on the result. */
const Mesh *scheme_apply(Task *task, const Scheme *scheme, const Mesh *mesh, const Step *step);

double scheme_corners_after(const Scheme *scheme, double corners, int levels);

/* Refuses a result that would have this many corners, in faces of `child_size`, with the mesh's
 * attributes. */
bool scheme_admit(Task *task, const Mesh *mesh, double corners, int child_size);
