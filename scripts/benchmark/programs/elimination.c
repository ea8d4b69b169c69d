/* The same as elimination.adr. */
#include <math.h>
#include <stdio.h>

enum { n = 370 };
static double a[n + 1][n + 2], x[n + 1];

int main(void) {
    long long seed = 1;
    for (int i = 1; i <= n; i++)
        for (int j = 1; j <= n + 1; j++) {
            seed = seed * 16807 % 2147483647;
            a[i][j] = seed / 2147483647.0 - 0.5;
        }

    for (int k = 1; k < n; k++) {
        int pivot = k;
        for (int i = k + 1; i <= n; i++)
            if (fabs(a[i][k]) > fabs(a[pivot][k]))
                pivot = i;
        for (int j = k; j <= n + 1; j++) {
            double held = a[k][j];
            a[k][j] = a[pivot][j];
            a[pivot][j] = held;
        }
        for (int i = k + 1; i <= n; i++) {
            double factor = a[i][k] / a[k][k];
            for (int j = k; j <= n + 1; j++)
                a[i][j] -= factor * a[k][j];
        }
    }

    double total = 0;
    for (int i = n; i >= 1; i--) {
        double sum = a[i][n + 1];
        for (int j = i + 1; j <= n; j++)
            sum -= a[i][j] * x[j];
        x[i] = sum / a[i][i];
        total += x[i];
    }
    printf("%.17g\n", total);
    return 0;
}
