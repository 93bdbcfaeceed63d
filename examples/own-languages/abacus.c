// An interpreter for Abacus, a small stack language. Build it as a WASI module, and attach abacus.wasm:
//
//   clang --target=wasm32-wasi -O2 -o abacus.wasm abacus.c
//
//   12       pushes a number            "text"   prints the text
//   + - * /  combine the top two        ?        reads a number, or 0 once input has ended
//   :  ~  $  copy, swap, drop           .        prints the top on a line, and drops it
//   [ ... ]  repeats while the top is not 0
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { STACK_SIZE = 1024, PROGRAM_SIZE = 65536 };

static char program[PROGRAM_SIZE];
static long long stack[STACK_SIZE];
static int depth;

static void fail(const char *reason) {
  fprintf(stderr, "abacus: %s\n", reason);
  exit(1);
}

static void push(long long value) {
  if (depth == STACK_SIZE) fail("the stack is full");
  stack[depth++] = value;
}

static long long pop(void) {
  if (depth == 0) fail("the stack is empty");
  return stack[--depth];
}

// Goes from a bracket to its partner, forwards or backwards.
static char *partner(char *at, int direction) {
  for (int open = 0, is_text = 0; at >= program && *at; at += direction) {
    if (*at == '"') is_text = !is_text;
    if (!is_text) open += (*at == '[') - (*at == ']');
    if (open == 0) return at;
  }
  fail("a bracket has no partner");
  return NULL;
}

// Carries out one command, and returns its last character.
static char *step(char *at) {
  long long a, b;
  if (isdigit((unsigned char)*at)) {
    push(strtoll(at, &at, 10));
    return at - 1;
  }
  switch (*at) {
    case '+': push(pop() + pop()); break;
    case '*': push(pop() * pop()); break;
    case '-': b = pop(), a = pop(), push(a - b); break;
    case '/': b = pop(), a = pop(), push(a / b); break;
    case ':': a = pop(), push(a), push(a); break;
    case '~': b = pop(), a = pop(), push(b), push(a); break;
    case '$': pop(); break;
    case '.': printf("%lld\n", pop()); break;
    case '?': push(scanf("%lld", &a) == 1 ? a : 0); break;
    case '[': push(a = pop()); return a == 0 ? partner(at, 1) : at;
    case ']': push(a = pop()); return a != 0 ? partner(at, -1) : at;
    case '"':
      if (strchr(at + 1, '"') == NULL) fail("a text is never closed");
      while (*++at != '"') putchar(*at);
  }
  return at;
}

int main(int argc, char **argv) {
  FILE *file = argc == 2 ? fopen(argv[1], "r") : NULL;
  if (file == NULL) fail("give me the path of a program");
  if (fread(program, 1, PROGRAM_SIZE, file) == PROGRAM_SIZE) fail("the program is too long");
  for (char *at = program; *at; at++) at = step(at);
  return 0;
}
