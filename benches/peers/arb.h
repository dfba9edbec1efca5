/* The fixed part of the program that arb.py writes.
 *
 *   arb ROW DIGITS                integrates a row: prints warm seconds, midpoint and radius
 *   arb erf|gamma|libm DIGITS A B times one value of a function at 1,000 points from A to B
 */
#include <flint/acb.h>
#include <flint/acb_calc.h>
#include <flint/acb_hypgeom.h>
#include <flint/arb_hypgeom.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define GUARD_BITS 26
static acb_ptr r;
extern void (*const RUNS[])(slong);

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec + 1e-9 * t.tv_nsec;
}

/* Sets `least` to the least time of `work`, over at least two rounds and more while they are quick. */
#define BEST(least, work)                                                                 \
    for (double start = now(), round = 0; round < 200 && (round < 2 || now() - start < 0.06); round++) { \
        double begun = now();                                                             \
        work;                                                                             \
        least = fmin(least, now() - begun);                                               \
    }

/* Whether z may meet the real or the imaginary axis outside the open unit disc. */
static int meets_cut(const acb_t z, int imaginary) {
    arb_srcptr along = imaginary ? acb_imagref(z) : acb_realref(z);
    arb_srcptr across = imaginary ? acb_realref(z) : acb_imagref(z);
    mag_t size;
    mag_init(size);
    arb_get_mag(size, along);
    int reaches = mag_cmp_2exp_si(size, 0) >= 0;
    mag_clear(size);
    return reaches && arb_contains_zero(across);
}

static void lambert(acb_t w, const acb_t z, slong order, slong prec) {
    fmpz zero = 0;
    arb_const_e(acb_realref(w), prec);
    arb_inv(acb_realref(w), acb_realref(w), prec);
    arb_add(acb_realref(w), acb_realref(w), acb_realref(z), prec);
    if (order && arb_contains_zero(acb_imagref(z)) && !arb_is_positive(acb_realref(w)))
        acb_indeterminate(w);
    else
        acb_lambertw(w, z, &zero, 0, prec);
}

/* Arb is told the size of the answer, which spares it the search for a relative tolerance. */
static void integrate(acb_calc_func_t f, acb_t a, acb_t b, const char *value, slong prec) {
    slong goal = prec - GUARD_BITS + 8;
    acb_t sum;
    mag_t tolerance;
    acb_init(sum);
    mag_init(tolerance);
    arb_set_str(acb_realref(sum), value, 64);
    acb_get_mag(tolerance, sum);
    mag_mul_2exp_si(tolerance, tolerance, -goal);
    double least = INFINITY;
    BEST(least, acb_calc_integrate(sum, f, NULL, a, b, goal, tolerance, NULL, prec));
    arb_t radius;
    arb_init(radius);
    arb_get_rad_arb(radius, acb_realref(sum));
    if (!acb_is_finite(sum))
        puts("refused");
    else
        printf("%e\t%s\t%s\n", least, arf_get_str(arb_midref(acb_realref(sum)), prec / 3),
               arf_get_str(arb_midref(radius), 5));
}

static void values(const char *name, slong prec, double first, double last) {
    double points[1000], least = INFINITY;
    volatile double sink;
    arb_t x, y, order;
    arb_init(x), arb_init(y), arb_init(order);
    arb_set_d(order, 1.5);
    for (int i = 0; i < 1000; i++) points[i] = first + (last - first) * (i * 617 % 1000 + 0.37) / 1000;
#define EACH(work) BEST(least, for (int i = 0; i < 1000; i++) { work; })
    if (!strcmp(name, "libm"))
        EACH(sink = erf(points[i]))
    else if (!strcmp(name, "erf"))
        EACH(arb_set_d(x, points[i]); arb_hypgeom_erf(y, x, prec))
    else
        EACH(arb_set_d(x, points[i]); arb_hypgeom_gamma_lower(y, order, x, 0, prec))
    (void)sink;
    printf("%e\n", least / 1000);
}

int main(int count, char **words) {
    if (count != 3 && count != 5) return 2;
    slong bits = (slong)ceil(atoi(words[2]) * log2(10));
    r = _acb_vec_init(1000);
    if (count == 3)
        RUNS[atoi(words[1])](bits + GUARD_BITS);
    else
        values(words[1], bits + 4, atof(words[3]), atof(words[4]));
    return 0;
}
