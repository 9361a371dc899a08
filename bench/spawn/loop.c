/* The floor. For each line with a number of runs, prints the milliseconds per run. */
#include <spawn.h>
#include <stdio.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

extern char **environ;

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1e3 + time.tv_nsec / 1e6;
}

int main(void) {
  char *argv[] = {"./model", NULL};
  for (int runs; scanf("%d", &runs) == 1; fflush(stdout)) {
    double start = now(), result;
    for (int run = 0; run < runs; run++) {
      FILE *file = fopen("params.txt", "w");
      fprintf(file, "%.14e\n%.14e\n%.14e\n", (double)run, 1.0, 2.0);
      fclose(file);
      pid_t child;
      if (posix_spawn(&child, argv[0], NULL, NULL, argv, environ) || waitpid(child, NULL, 0) < 0) return 1;
      file = fopen("out.txt", "r");
      if (!file || fscanf(file, "%lf", &result) != 1 || result != (double)run * run + 5) return 1;
      fclose(file);
      unlink("params.txt");
      unlink("out.txt");
    }
    printf("%f\n", (now() - start) / runs);
  }
}
