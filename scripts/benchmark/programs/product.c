/* The same as product.adr. */
#include <stdio.h>

enum { n = 230 };
double a[n + 1][n + 1], b[n + 1][n + 1], c[n + 1][n + 1];

int main(void) {
    for (int i = 1; i <= n; i++)
        for (int j = 1; j <= n; j++) {
            a[i][j] = (i + 2 * j) % 17 + 0.5;
            b[i][j] = (3 * i + j) % 13 + 0.25;
        }
    double total = 0;
    for (int i = 1; i <= n; i++)
        for (int j = 1; j <= n; j++) {
            double sum = 0;
            for (int k = 1; k <= n; k++)
                sum += a[i][k] * b[k][j];
            c[i][j] = sum;
            total += sum;
        }
    printf("%.17g\n", total);
    return 0;
}
