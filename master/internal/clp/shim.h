// A C face for the few parts of ClpSimplex that column generation needs. No
// exception leaves these functions: one that is caught marks the model broken.
#ifndef COLONNADE_CLP_SHIM_H
#define COLONNADE_CLP_SHIM_H

#ifdef __cplusplus
extern "C" {
#endif

typedef struct shim shim;

typedef struct {
  int rows, columns, elements, iterations, status, broken;
  double objective;
  const double *values, *reduced_costs, *activities, *duals;
  // One entry for each column, then one for each row.
  unsigned char *basis;
} shim_view;

// Both return NULL on failure.
shim *shim_new(void);
shim *shim_clone(const shim *s);
void shim_free(shim *s);

void shim_add_rows(shim *s, int n, const double *lower, const double *upper,
                   const int *starts, const int *columns, const double *values);
void shim_add_columns(shim *s, int n, const double *costs, const int *starts,
                      const int *rows, const double *values);
void shim_delete_rows(shim *s, int n, const int *which);
void shim_delete_columns(shim *s, int n, const int *which);
void shim_set_row_bounds(shim *s, int row, double lower, double upper);
void shim_set_cost(shim *s, int column, double cost);
void shim_set_upper(shim *s, int column, double upper);
void shim_slack_basis(shim *s);

void shim_solve(shim *s, int dual, int iterations);
// May be called while another thread is in shim_solve.
void shim_interrupt(shim *s, int on);
shim_view shim_look(shim *s);

#ifdef __cplusplus
}
#endif
#endif
