/* The same as sieve.adr. */
#include <stdio.h>

enum { n = 5000000, rounds = 1 };
static char crossed[n + 1];

int main(void) {
    long long count = 0;
    for (int round = 0; round < rounds; round++) {
        for (long long i = 2; i <= n; i++)
            crossed[i] = 0;
        count = 0;
        for (long long i = 2; i <= n; i++)
            if (!crossed[i]) {
                count++;
                for (long long j = i * i; j <= n; j += i)
                    crossed[j] = 1;
            }
    }
    printf("%lld\n", count);
    return 0;
}
