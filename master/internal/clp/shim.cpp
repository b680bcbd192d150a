#include "shim.h"

#include <ClpEventHandler.hpp>
#include <ClpSimplex.hpp>
#include <atomic>
#include <vector>

namespace {

// Clp's own time limit counts the CPU time of the whole process.
class Interrupter : public ClpEventHandler {
public:
  explicit Interrupter(const std::atomic<bool> *flag) : flag_(flag) {}
  ClpEventHandler *clone() const override { return new Interrupter(*this); }
  int event(Event e) override {
    const int stop = 5, goOn = -1;
    return e == endOfIteration && flag_->load(std::memory_order_relaxed) ? stop : goOn;
  }

private:
  const std::atomic<bool> *flag_;
};

} // namespace

struct shim {
  ClpSimplex model;
  std::atomic<bool> interrupted{false};
  bool broken = false;

  shim() {
    // Solving a model that never had a matrix crashes.
    const CoinBigIndex start = 0;
    model.loadProblem(0, 0, &start, nullptr, nullptr, nullptr, nullptr, nullptr, nullptr, nullptr);
    // The coefficients are small integers, and the problems very degenerate.
    model.scaling(0);
    model.setPerturbation(50);
    listen();
  }

  explicit shim(const shim &other) : model(other.model), broken(other.broken) { listen(); }

  void listen() {
    model.setLogLevel(0);
    Interrupter handler(&interrupted);
    model.passInEventHandler(&handler);
  }

  template <class F> void guard(F f) {
    try {
      if (!broken) f();
    } catch (...) {
      broken = true;
    }
  }
};

shim *shim_new(void) try { return new shim; } catch (...) { return nullptr; }

shim *shim_clone(const shim *s) try { return new shim(*s); } catch (...) { return nullptr; }

void shim_free(shim *s) { delete s; }

void shim_add_rows(shim *s, int n, const double *lower, const double *upper,
                   const int *starts, const int *columns, const double *values) {
  s->guard([&] { s->model.addRows(n, lower, upper, starts, columns, values); });
}

void shim_add_columns(shim *s, int n, const double *costs, const int *starts,
                      const int *rows, const double *values) {
  s->guard([&] {
    const std::vector<double> lower(n, 0), upper(n, COIN_DBL_MAX);
    s->model.addColumns(n, lower.data(), upper.data(), costs, starts, rows, values);
  });
}

void shim_delete_rows(shim *s, int n, const int *which) {
  s->guard([&] { s->model.deleteRows(n, which); });
}

void shim_delete_columns(shim *s, int n, const int *which) {
  s->guard([&] { s->model.deleteColumns(n, which); });
}

void shim_set_row_bounds(shim *s, int row, double lower, double upper) {
  s->guard([&] { s->model.setRowBounds(row, lower, upper); });
}

void shim_set_cost(shim *s, int column, double cost) {
  s->guard([&] { s->model.setObjectiveCoefficient(column, cost); });
}

void shim_set_upper(shim *s, int column, double upper) {
  s->guard([&] { s->model.setColumnUpper(column, upper); });
}

void shim_slack_basis(shim *s) {
  s->guard([&] { s->model.allSlackBasis(true); });
}

// initialSolve is of no use here: it replaces the handler of SIGINT.
void shim_solve(shim *s, int dual, int iterations) {
  s->guard([&] {
    s->model.setMaximumIterations(iterations);
    if (dual) {
      s->model.dual();
    } else {
      s->model.primal();
    }
  });
}

void shim_interrupt(shim *s, int on) { s->interrupted = on; }

shim_view shim_look(shim *s) {
  ClpSimplex &m = s->model;
  return {m.numberRows(),        m.numberColumns(),   m.getNumElements(),
          m.numberIterations(),  m.status(),          s->broken,
          m.objectiveValue(),    m.getColSolution(),  m.getReducedCost(),
          m.getRowActivity(),    m.getRowPrice(),     m.statusArray()};
}
