/* The sum of squares of params.txt, in out.txt. An argument is the suffix of the pid protocol. */
#include <stdio.h>

static FILE *open_file(const char *name, const char *pid, const char *mode) {
  char path[64];
  snprintf(path, sizeof path, pid ? "%s.%s" : "%s", name, pid);
  return fopen(path, mode);
}

int main(int argc, char **argv) {
  const char *pid = argc > 1 ? argv[1] : NULL;
  FILE *in = open_file("params.txt", pid, "r"), *out = open_file("out.txt", pid, "w");
  if (!in || !out) return 1;
  double value, sum = 0;
  while (fscanf(in, "%lf", &value) == 1) sum += value * value;
  fprintf(out, "%.17g\n", sum);
  return fclose(out);
}
