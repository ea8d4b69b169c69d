/* The same as list.adr. */
#include <stdio.h>

enum { n = 10000, rounds = 1000 };
static struct node {
    struct node *next;
    long long number;
} heap[n];

int main(void) {
    struct node *head = NULL;
    for (int i = 1; i <= n; i++) {
        heap[i - 1] = (struct node){head, i % 100};
        head = &heap[i - 1];
    }

    long long total = 0;
    for (int round = 0; round < rounds; round++) {
        struct node *node = head;
        head = NULL;
        while (node) {
            struct node *rest = node->next;
            node->next = head;
            head = node;
            node = rest;
        }
        for (node = head; node; node = node->next)
            total += node->number;
    }
    printf("%lld\n", total);
    return 0;
}
