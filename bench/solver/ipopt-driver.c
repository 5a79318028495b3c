// Ipopt on a program whose functions another process evaluates. All that passes over the two pipes is doubles.
// It is sent the sizes, bounds, start and patterns. It asks with 1 and x for the values, with 2, x and the multipliers for
// the derivatives, and ends with 0, its status, the cost and the seconds that it did not spend waiting.
#include <IpStdCInterface.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static int n, m, jacobians, hessians;
static double *values, *gradient, *jacobian, *hessian, *patterns[4], *noMultipliers, waited;
static bool hasValues, hasSlopes;

static double now(void) {
  struct timespec at;
  clock_gettime(CLOCK_MONOTONIC, &at);
  return at.tv_sec + 1e-9 * at.tv_nsec;
}

static double *receive(double *into, int count) {
  if (!into) into = calloc(count + 1, sizeof(double));
  if (fread(into, sizeof(double), count, stdin) != (size_t)count) exit(1);
  return into;
}

static void send(const double *from, int count) { fwrite(from, sizeof(double), count, stdout); }

static void ask(double request, const double *x, const double *multipliers, double costFactor) {
  double start = now();
  send(&request, 1);
  send(x, n);
  if (multipliers) send(multipliers, m), send(&costFactor, 1);
  fflush(stdout);
  if (multipliers) gradient = receive(gradient, n), jacobian = receive(jacobian, jacobians), hessian = receive(hessian, hessians);
  else values = receive(values, m + 1);
  waited += now() - start;
}

static void need(bool slopes, const double *x, bool isNew) {
  if (isNew) hasValues = hasSlopes = false;
  if (slopes && !hasSlopes) ask(2, x, noMultipliers, 0), hasSlopes = true;
  if (!slopes && !hasValues) ask(1, x, NULL, 0), hasValues = true;
}

static Bool copyPattern(int count, Index *rows, Index *columns, int first) {
  for (int at = 0; at < count; at++) rows[at] = patterns[first][at], columns[at] = patterns[first + 1][at];
  return true;
}

static Bool cost(Index _n, Number *x, Bool isNew, Number *out, UserDataPtr _) {
  need(false, x, isNew);
  *out = values[m];
  return true;
}

static Bool rowValues(Index _n, Number *x, Bool isNew, Index _m, Number *out, UserDataPtr _) {
  need(false, x, isNew);
  return memcpy(out, values, m * sizeof(double)) != NULL;
}

static Bool costSlopes(Index _n, Number *x, Bool isNew, Number *out, UserDataPtr _) {
  need(true, x, isNew);
  return memcpy(out, gradient, n * sizeof(double)) != NULL;
}

static Bool rowSlopes(Index _n, Number *x, Bool isNew, Index _m, Index count, Index *rows, Index *columns, Number *out, UserDataPtr _) {
  if (!out) return copyPattern(count, rows, columns, 0);
  need(true, x, isNew);
  return memcpy(out, jacobian, count * sizeof(double)) != NULL;
}

static Bool curvature(Index _n, Number *x, Bool isNew, Number costFactor, Index _m, Number *multipliers, Bool _new, Index count,
                      Index *rows, Index *columns, Number *out, UserDataPtr _) {
  if (!out) return copyPattern(count, rows, columns, 2);
  if (isNew) hasValues = false;
  ask(2, x, multipliers, costFactor);
  hasSlopes = true;
  return memcpy(out, hessian, count * sizeof(double)) != NULL;
}

int main(void) {
  double *sizes = receive(NULL, 5);
  n = sizes[0], m = sizes[1], jacobians = sizes[2], hessians = sizes[3];
  double *lower = receive(NULL, n), *upper = receive(NULL, n), *x = receive(NULL, n);
  double *least = receive(NULL, m), *most = receive(NULL, m);
  for (int at = 0; at < 4; at++) patterns[at] = receive(NULL, at < 2 ? jacobians : hessians);
  noMultipliers = calloc(m + 1, sizeof(double));

  double start = now(), found = 0;
  IpoptProblem problem =
      CreateIpoptProblem(n, lower, upper, m, least, most, jacobians, hessians, 0, cost, rowValues, costSlopes, rowSlopes, curvature);
  AddIpoptIntOption(problem, "print_level", 0);
  AddIpoptStrOption(problem, "sb", "yes");
  AddIpoptNumOption(problem, "max_cpu_time", sizes[4]);
  double status = IpoptSolve(problem, x, NULL, &found, NULL, NULL, NULL, NULL);
  send((double[]){0, status, found, now() - start - waited}, 4);
  return 0;
}
