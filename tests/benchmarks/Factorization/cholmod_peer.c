/* CHOLMOD with its default settings, behind calls that need none of its structs. It holds one matrix at a time. */
#include <cholmod.h>
#include <string.h>

char *openblas_get_corename(void);

static cholmod_common common;
static cholmod_sparse *matrix;
static cholmod_factor *factor;

const char *peer_kernel(void) { return openblas_get_corename(); }

/* Takes the lower triangle by columns. */
void peer_analyze(int size, const int *starts, const int *rows, const double *values) {
    if (!matrix) {
        cholmod_start(&common);
    }
    cholmod_free_factor(&factor, &common);
    cholmod_free_sparse(&matrix, &common);
    matrix = cholmod_allocate_sparse(size, size, starts[size], 1, 1, -1, CHOLMOD_REAL, &common);
    memcpy(matrix->p, starts, (size + 1) * sizeof(int));
    memcpy(matrix->i, rows, starts[size] * sizeof(int));
    memcpy(matrix->x, values, starts[size] * sizeof(double));
    factor = cholmod_analyze(matrix, &common);
}

void peer_factorize(void) { cholmod_factorize(matrix, factor, &common); }

void peer_solve(double *vector) {
    size_t size = matrix->nrow;
    cholmod_dense load = {
        .nrow = size, .ncol = 1, .nzmax = size, .d = size, .x = vector, .xtype = CHOLMOD_REAL, .dtype = CHOLMOD_DOUBLE};
    cholmod_dense *solution = cholmod_solve(CHOLMOD_A, factor, &load, &common);
    memcpy(vector, solution->x, size * sizeof(double));
    cholmod_free_dense(&solution, &common);
}
