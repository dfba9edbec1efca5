/* The Sinc approximation of f(t) = sqrt(exp(t) - 1) * exp(-3t/2), as a code for `certsinc check`.
 * It reads one t a line and writes one value a line.
 *
 *     cc -O2 -o sinc examples/sinc.c -lm
 *     certsinc check f2 -n 53 --run './sinc 53'
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static const double PI = 3.14159265358979323846;
static const double ALPHA = 0.5, BETA = 1, D = 3;

/* These three forms neither overflow nor cancel. */
static double f(double t) { return sqrt(-expm1(-t)) * exp(-t); }
static double map(double x) { return fmax(x, 0) + log1p(exp(-fabs(x))); }
static double inverse(double t) { return t + log(-expm1(-t)); }

static double sinc(double y) { return y == 0 ? 1 : sin(PI * y) / (PI * y); }

int main(int argc, char **argv) {
    int n = argc == 2 ? atoi(argv[1]) : 0;
    if (n < 1) {
        fprintf(stderr, "usage: sinc N < points\n");
        return 2;
    }
    double mu = fmin(ALPHA, BETA);
    double h = sqrt(PI * D / (mu * n));
    int M = (int)ceil(mu / ALPHA * n), N = (int)ceil(mu / BETA * n);

    double t;
    while (scanf("%lf", &t) == 1) {
        double s = inverse(t) / h, sum = 0;
        for (int k = -M; k <= N; k++)
            sum += f(map(k * h)) * sinc(s - k);
        printf("%.17g\n", sum);
    }
    return 0;
}
