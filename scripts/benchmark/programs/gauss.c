/* fixtures/examples/gauss.adr, line for line. It includes no header, so gcc parses no more than we do. */
int printf(const char *format, ...);

enum { n = 4 };
static double a[] = {0, 2, 1, -1, -6.5, 3, -1, 2, 1, 9, 1, 4, -2, 3, 1, 2, 1, 5, -2, -3.5};
static double *row[n], x[n];
static int k;

static void pivot(double **first) {
    for (double **other = first + 1; other <= row + n - 1; other++)
        if (__builtin_fabs((*other)[k]) > __builtin_fabs((*first)[k])) {
            double *held = *other;
            *other = *first;
            *first = held;
        }
}

static void subtract(const double *upper, double *lower) {
    double factor = lower[k] / upper[k];
    for (int j = k; j <= n; j++)
        lower[j] -= factor * upper[j];
}

int main(void) {
    for (int i = 0; i < n; i++)
        row[i] = a + i * (n + 1);
    for (k = 0; k < n - 1; k++) {
        pivot(row + k);
        for (int i = k + 1; i < n; i++)
            subtract(row[k], row[i]);
    }
    for (int i = n - 1; i >= 0; i--) {
        double *p = row[i], sum = p[n];
        for (int j = i + 1; j < n; j++)
            sum -= p[j] * x[j];
        x[i] = sum / p[i];
    }
    for (int i = 0; i < n; i++)
        printf("%.17g\n", x[i]);
    return 0;
}
