/* The same as calls.lua. */
#include <stdio.h>

static long long fibonacci(int n) {
    return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
}

int main(void) {
    printf("%lld\n", fibonacci(34));
    return 0;
}
